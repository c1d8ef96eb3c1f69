// libshale for deal.II programs: RAII handles, exceptions, and tensors in and out.
// Tension is positive. Tensors are three-dimensional; for plane strain leave the z strains zero.
#pragma once

#include <deal.II/base/array_view.h>
#include <deal.II/base/symmetric_tensor.h>

#include <algorithm>
#include <array>
#include <memory>
#include <shale/shale.h>
#include <stdexcept>
#include <string>
#include <vector>

namespace shale {

using Stress = dealii::SymmetricTensor<2, 3>;
using Strain = dealii::SymmetricTensor<2, 3>;
using Tangent = dealii::SymmetricTensor<4, 3>; // stress = tangent * strain; no major symmetry
using Normal = dealii::Tensor<1, 3>;

class Error : public std::runtime_error {
public:
  explicit Error(shale_status code) : std::runtime_error(shale_last_error()), status(code) {}
  shale_status status;
};

inline void check(shale_status status) {
  if (status != SHALE_SUCCESS) throw Error(status);
}

// The tensor indices of component i in the library's order.
inline dealii::TableIndices<2> voigt_indices(std::size_t i) {
  constexpr std::array<std::size_t, 6> row = {0, 1, 2, 1, 0, 0}, column = {0, 1, 2, 2, 2, 1};
  return {row[i], column[i]};
}

class Material {
public:
  static Material parse(const std::string &text) { return {shale_material_parse, text}; }
  static Material load(const std::string &path) { return {shale_material_load, path}; }
  static Material preset(const std::string &name) { return {shale_material_preset, name}; }
  const shale_material *handle() const { return material.get(); }

private:
  Material(shale_status (*make)(const char *, shale_material **), const std::string &from) {
    shale_material *made = nullptr;
    check(make(from.c_str(), &made));
    material.reset(made, shale_material_destroy);
  }
  std::shared_ptr<shale_material> material;
};

// The history of many quadrature points. See <shale/state.h> for the contract of each call.
class State {
public:
  State(const shale_material *material, std::size_t count) {
    shale_state *made = nullptr;
    check(shale_state_create(material, count, &made));
    state.reset(made);
  }
  State(const Material &material, std::size_t count) : State(material.handle(), count) {}

  void initialize(std::size_t point, const Stress &stress, const Normal &normal) {
    std::array<double, 6> components{};
    for (std::size_t i = 0; i < 6; ++i) components[i] = stress[voigt_indices(i)];
    const std::array<double, 3> direction = {normal[0], normal[1], normal[2]};
    check(shale_state_initialize(handle(), point, 1, components.data(), direction.data()));
  }

  // A trial step for the points from `first` on. `tangents` may be empty.
  void update(std::size_t first, const dealii::ArrayView<const Strain> &increments, double dt,
              const dealii::ArrayView<Stress> &stresses,
              const dealii::ArrayView<Tangent> &tangents = {}) {
    const bool with_tangents = tangents.size() > 0;
    if (stresses.size() != increments.size() ||
        (with_tangents && tangents.size() != increments.size()))
      throw std::invalid_argument("shale::State::update: the arrays differ in size");
    for (std::size_t done = 0; done < increments.size(); done += batch)
      update_batch(first + done, std::min(batch, increments.size() - done), &increments[done], dt,
                   &stresses[done], with_tangents ? &tangents[done] : nullptr);
  }

  // The same on the library's own arrays, for inner loops. False if the step should be cut.
  bool try_update(std::size_t first, std::size_t count, const double *increments, double dt,
                  double *stresses, double *tangents) {
    const shale_status status =
        shale_state_update(handle(), first, count, increments, dt, stresses, tangents);
    if (status == SHALE_ERROR_CONVERGENCE || status == SHALE_ERROR_NOT_FINITE) return false;
    check(status);
    return true;
  }

  void commit() { check(shale_state_commit(handle())); }
  void revert() { check(shale_state_revert(handle())); }

  // A committed variable, point after point, in the library's order of components.
  std::vector<double> get(const std::string &name, std::size_t first, std::size_t count) const {
    std::size_t size = 0;
    check(shale_material_variable_size(shale_state_material(handle()), name.c_str(), &size));
    std::vector<double> values(size * count);
    check(shale_state_get(handle(), name.c_str(), first, count, values.data()));
    return values;
  }

  shale_state *handle() { return state.get(); }
  const shale_state *handle() const { return state.get(); }

private:
  static constexpr std::size_t batch = 32;

  void update_batch(std::size_t first, std::size_t count, const Strain *increments, double dt,
                    Stress *stresses, Tangent *tangents) {
    std::array<double, 6 * batch> strain{}, stress{};
    std::array<double, 36 * batch> tangent; // filled by the library before it is read
    for (std::size_t k = 0; k < 6 * count; ++k)
      strain[k] = increments[k / 6][voigt_indices(k % 6)] * (k % 6 < 3 ? 1 : 2);
    check(shale_state_update(handle(), first, count, strain.data(), dt, stress.data(),
                             tangents != nullptr ? tangent.data() : nullptr));
    for (std::size_t k = 0; k < 6 * count; ++k) stresses[k / 6][voigt_indices(k % 6)] = stress[k];
    for (std::size_t k = 0; tangents != nullptr && k < 36 * count; ++k) {
      const auto row = voigt_indices(k / 6 % 6), column = voigt_indices(k % 6);
      tangents[k / 36][row[0]][row[1]][column[0]][column[1]] = tangent[k];
    }
  }

  std::unique_ptr<shale_state, void (*)(shale_state *)> state{nullptr, shale_state_destroy};
};

} // namespace shale
