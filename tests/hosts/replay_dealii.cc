// As replay.f90, through the deal.II header.
#include <iostream>
#include <shale/dealii.h>

namespace {
constexpr std::array<unsigned, 6> row = {0, 1, 2, 1, 0, 0}, column = {0, 1, 2, 2, 2, 1};

dealii::SymmetricTensor<2, 3> read_tensor(double shear_factor) {
  dealii::SymmetricTensor<2, 3> tensor;
  for (unsigned i = 0; i < 6; ++i) {
    double value = 0;
    std::cin >> value;
    tensor[row[i]][column[i]] = i < 3 ? value : value / shear_factor;
  }
  return tensor;
}
} // namespace

int main() try {
  std::string file;
  std::getline(std::cin, file);
  std::array<double, 13> constants{};
  for (double &value : constants) std::cin >> value;
  shale::State state(shale::Material::load(file), 1);
  state.initialize(0, read_tensor(1), shale::Normal({constants[10], constants[11], constants[12]}));
  std::cout.precision(17);
  for (double dt = 0; std::cin >> dt;) {
    const std::vector<shale::Strain> strain = {read_tensor(2)};
    std::vector<shale::Stress> stress(1);
    std::vector<shale::Tangent> tangent(1);
    state.update(0, strain, dt, stress, tangent);
    state.commit();
    for (unsigned i = 0; i < 6; ++i) std::cout << stress[0][row[i]][column[i]] << ' ';
    for (unsigned k = 0; k < 36; ++k)
      std::cout << tangent[0][row[k / 6]][column[k / 6]][row[k % 6]][column[k % 6]] << ' ';
    std::cout << '\n';
  }
  return 0;
} catch (const std::exception &error) {
  std::cerr << error.what() << '\n';
  return 1;
}
