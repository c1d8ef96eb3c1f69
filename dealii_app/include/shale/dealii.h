// libshale for deal.II programs: RAII handles, exceptions, and tensors in and out.
// Tension is positive. The C headers give the full contract of each call.
#pragma once

#include <deal.II/base/array_view.h>
#include <deal.II/base/symmetric_tensor.h>

#include <algorithm>
#include <array>
#include <memory>
#include <shale/shale.h>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

namespace shale {

using Stress = dealii::SymmetricTensor<2, 3>;
using Strain = dealii::SymmetricTensor<2, 3>;
using Tangent = dealii::SymmetricTensor<4, 3>; // stress = tangent * strain; no major symmetry
using Normal = dealii::Tensor<1, 3>;

class Error : public std::runtime_error {
public:
  /// @param[in] code of the call that has just failed, whose message this takes
  explicit Error(shale_status code) : std::runtime_error(shale_last_error()), status(code) {}
  shale_status status;
};

/// @param[in] status of a call into the library; a failure is thrown as an Error
inline void check(shale_status status) {
  if (status != SHALE_SUCCESS) throw Error(status);
}

/// @param[in] i a component in the library's order, from 0 to 5
/// @return its tensor indices
inline dealii::TableIndices<2> voigt_indices(std::size_t i) {
  constexpr std::array<std::size_t, 6> row = {0, 1, 2, 1, 0, 0}, column = {0, 1, 2, 2, 2, 1};
  return {row[i], column[i]};
}

/// @param[in] components 6 values of a stress, in the library's order
inline Stress to_stress(const double *components) {
  Stress stress;
  for (std::size_t i = 0; i < 6; ++i) stress[voigt_indices(i)] = components[i];
  return stress;
}

/// The part of a coupled tangent that involves the pore fluid.
template <int dim>
struct PoreTangent {
  dealii::SymmetricTensor<2, dim> stress_by_pressure, fluid_by_strain;
  double fluid_by_pressure;
};

/// The pore fluid's arrays in a coupled update; see <shale/pores.h>. Each has an entry for each
/// point.
template <int dim>
struct PoreFluid {
  dealii::ArrayView<const double> pressures;    ///< in: of the committed state
  dealii::ArrayView<const double> increments;   ///< in: of those pressures
  dealii::ArrayView<double> gains;              ///< out: the volume taken in, per volume of rock
  dealii::ArrayView<PoreTangent<dim>> tangents; ///< out: empty exactly if the other tangents are
  /// out: of the moved bedding; only a large step gives them, and they may be empty
  dealii::ArrayView<dealii::SymmetricTensor<2, dim>> permeabilities{};
};

/// An immutable stack of layers. Copies share one handle.
class Material {
public:
  struct Layer {
    std::string name, law;
  };

  /// A parameter or a history variable. `section` is a layer's name, "Bedding interface" or "".
  template <typename Description>
  struct Entry {
    std::string section;
    const Description *about;
    std::string name() const { return section + (section.empty() ? "" : "/") + about->name; }
  };
  using Parameter = Entry<shale_parameter>;
  using Variable = Entry<shale_variable>;

  /// @param[in] text holds a `Material` block
  static Material parse(const std::string &text) { return {shale_material_parse, text}; }
  /// @param[in] path of a file that holds one
  static Material load(const std::string &path) { return {shale_material_load, path}; }
  /// @param[in] name "haynesville", "eagle_ford" or "barnett"
  static Material preset(const std::string &name) { return {shale_material_preset, name}; }

  /// @param[in] owned a material of the C interface, which this object will destroy
  explicit Material(shale_material *owned) : material(owned, shale_material_destroy) {}

  std::vector<Layer> layers() const {
    std::vector<Layer> list;
    const char *law = nullptr;
    while (const char *name = shale_material_layer(handle(), list.size(), &law))
      list.push_back({name, law});
    return list;
  }

  std::vector<Parameter> parameters() const { return entries(shale_material_parameter); }
  std::vector<Variable> variables() const { return entries(shale_material_variable); }

  /// @param[in] name of a parameter, such as "Soft layer/Bulk modulus"
  double get(const std::string &name) const {
    double value = 0;
    check(shale_material_get(handle(), name.c_str(), &value));
    return value;
  }

  /// A copy with one parameter changed.
  /// @param[in] name  of that parameter
  /// @param[in] value its new value
  Material with(const std::string &name, double value) const {
    shale_builder *made = nullptr;
    check(shale_builder_create(handle(), &made));
    const std::unique_ptr<shale_builder, void (*)(shale_builder *)> builder(made,
                                                                            shale_builder_destroy);
    check(shale_builder_set(made, name.c_str(), value));
    shale_material *changed = nullptr;
    check(shale_builder_build(made, &changed));
    return Material(changed);
  }

  /// The elastic stiffness of the stack.
  /// @param[in] normal of the bedding, of any length
  Tangent stiffness(const Normal &normal) const {
    const std::array<double, 3> direction = {normal[0], normal[1], normal[2]};
    std::array<double, 36> values{};
    check(shale_material_stiffness(handle(), direction.data(), values.data()));
    Tangent tangent;
    for (std::size_t k = 0; k < values.size(); ++k) {
      const auto row = voigt_indices(k / 6), column = voigt_indices(k % 6);
      tangent[row[0]][row[1]][column[0]][column[1]] = values[k];
    }
    return tangent;
  }

  bool has_creep() const { return shale_material_has_creep(handle()) != 0; }
  bool has_pores() const { return shale_material_has_pores(handle()) != 0; }

  /// The intrinsic permeability.
  /// @param[in] normal of the bedding, of any length
  dealii::SymmetricTensor<2, 3> permeability(const Normal &normal) const {
    const std::array<double, 3> direction = {normal[0], normal[1], normal[2]};
    std::array<double, 6> values{};
    check(shale_material_permeability(handle(), direction.data(), values.data()));
    return to_stress(values.data());
  }

  /// The number of doubles in one point's flat history.
  std::size_t history_size() const { return shale_material_history_size(handle()); }

  const shale_material *handle() const { return material.get(); }

private:
  Material(shale_status (*make)(const char *, shale_material **), const std::string &from) {
    shale_material *made = nullptr;
    check(make(from.c_str(), &made));
    material.reset(made, shale_material_destroy);
  }

  template <typename Description, typename Unwanted>
  std::vector<Entry<Description>> entries(const Description *(*entry)(const shale_material *,
                                                                      std::size_t, const char **,
                                                                      Unwanted *)) const {
    std::vector<Entry<Description>> list;
    const char *section = nullptr;
    while (const Description *about = entry(handle(), list.size(), &section, nullptr))
      list.push_back({section, about});
    return list;
  }

  std::shared_ptr<shale_material> material;
};

/// The history of many quadrature points. A copy has the committed history of its original.
class State {
public:
  /// @param[in] material is copied
  /// @param[in] count    the number of points, each of which must then be initialised
  State(const shale_material *material, std::size_t count) {
    shale_state *made = nullptr;
    check(shale_state_create(material, count, &made));
    state.reset(made);
  }
  State(const Material &material, std::size_t count) : State(material.handle(), count) {}

  State(const State &other) : State(shale_state_material(other.handle()), other.size()) {
    check(shale_state_copy(handle(), other.handle()));
  }
  State(State &&) = default;
  State &operator=(State &&) = default;
  State &operator=(const State &other) { // NOLINT(cert-oop54-cpp): the copy is made first
    return *this = State(other);
  }
  ~State() = default;

  std::size_t size() const { return shale_state_count(handle()); }

  /// @param[in] point  which one to start afresh
  /// @param[in] stress every layer carries it
  /// @param[in] normal of the bedding, of any length
  void initialize(std::size_t point, const Stress &stress, const Normal &normal) {
    std::array<double, 6> components{};
    for (std::size_t i = 0; i < 6; ++i) components[i] = stress[voigt_indices(i)];
    const std::array<double, 3> direction = {normal[0], normal[1], normal[2]};
    check(shale_state_initialize(handle(), point, 1, components.data(), direction.data()));
  }

  /// @param[in] point     one that is initialised
  /// @param[in] fractions one for each layer; they sum to 1
  void set_fractions(std::size_t point, const std::vector<double> &fractions) {
    const shale_material *material = shale_state_material(handle());
    if (fractions.empty() ||
        shale_material_layer(material, fractions.size() - 1, nullptr) == nullptr ||
        shale_material_layer(material, fractions.size(), nullptr) != nullptr)
      throw std::invalid_argument("shale::State::set_fractions: give one value for each layer");
    check(shale_state_set_fractions(handle(), point, 1, fractions.data()));
  }

  /// A trial step from the committed state. With `dim` 2 it is one of plane strain.
  /// @param[in]  first      the point to which the first entry of each array belongs
  /// @param[in]  increments of strain, since the last commit
  /// @param[in]  dt         the step's duration
  /// @param[out] stresses   as many as `increments`
  /// @param[out] tangents   as many again, or none
  /// @return false if the step should be cut; any other failure is thrown
  template <int dim>
  bool try_update(std::size_t first,
                  const dealii::ArrayView<const dealii::SymmetricTensor<2, dim>> &increments,
                  double dt, const dealii::ArrayView<dealii::SymmetricTensor<2, dim>> &stresses,
                  const dealii::ArrayView<dealii::SymmetricTensor<4, dim>> &tangents = {}) {
    return is_solved(update_tensors<dim, false>(first, increments, {}, dt, stresses, tangents));
  }

  /// The same with pore pressure. The stresses are then total.
  template <int dim>
  bool try_update(std::size_t first,
                  const dealii::ArrayView<const dealii::SymmetricTensor<2, dim>> &increments,
                  const PoreFluid<dim> &fluid, double dt,
                  const dealii::ArrayView<dealii::SymmetricTensor<2, dim>> &stresses,
                  const dealii::ArrayView<dealii::SymmetricTensor<4, dim>> &tangents = {}) {
    return is_solved(update_tensors<dim, true>(first, increments, fluid, dt, stresses, tangents));
  }

  /// As try_update, with large strains; see <shale/large.h>.
  /// @param[in] deformations the step's own deformation gradients, F_end F_start^-1
  template <int dim>
  bool try_deform(std::size_t first,
                  const dealii::ArrayView<const dealii::Tensor<2, dim>> &deformations, double dt,
                  const dealii::ArrayView<dealii::SymmetricTensor<2, dim>> &stresses,
                  const dealii::ArrayView<dealii::SymmetricTensor<4, dim>> &tangents = {}) {
    return is_solved(update_tensors<dim, false>(first, deformations, {}, dt, stresses, tangents));
  }

  /// The same with pore pressure.
  template <int dim>
  bool try_deform(std::size_t first,
                  const dealii::ArrayView<const dealii::Tensor<2, dim>> &deformations,
                  const PoreFluid<dim> &fluid, double dt,
                  const dealii::ArrayView<dealii::SymmetricTensor<2, dim>> &stresses,
                  const dealii::ArrayView<dealii::SymmetricTensor<4, dim>> &tangents = {}) {
    return is_solved(update_tensors<dim, true>(first, deformations, fluid, dt, stresses, tangents));
  }

  /// The drained step in three dimensions, with every failure thrown.
  void update(std::size_t first, const dealii::ArrayView<const Strain> &increments, double dt,
              const dealii::ArrayView<Stress> &stresses,
              const dealii::ArrayView<Tangent> &tangents = {}) {
    check(update_tensors<3, false>(first, increments, {}, dt, stresses, tangents));
  }

  /// The same on the library's own arrays, with the arguments of shale_state_update.
  bool try_update(std::size_t first, std::size_t count, const double *increments, double dt,
                  double *stresses, double *tangents) {
    return is_solved(
        shale_state_update(handle(), first, count, increments, dt, stresses, tangents));
  }

  void commit() { check(shale_state_commit(handle())); }
  void revert() { check(shale_state_revert(handle())); }

  /// Cancels the leading error of a step that this state took in two halves.
  /// @param[in] rough a copy that took it whole
  void extrapolate(const State &rough) { check(shale_state_extrapolate(handle(), rough.handle())); }

  /// Likewise for a state within that step; see shale_state_correct.
  void correct(double share, const State &fine, const State &rough) {
    check(shale_state_correct(handle(), share, fine.handle(), rough.handle()));
  }

  /// A committed variable, point after point, in the library's order of components.
  /// @param[in] name        such as "Soft layer/Preconsolidation pressure", or "Stress"
  /// @param[in] first,count the range of points
  std::vector<double> get(const std::string &name, std::size_t first, std::size_t count) const {
    std::size_t size = 0;
    check(shale_material_variable_size(shale_state_material(handle()), name.c_str(), &size));
    std::vector<double> values(size * count);
    check(shale_state_get(handle(), name.c_str(), first, count, values.data()));
    return values;
  }

  /// @param[in] point whose committed effective stress is wanted
  Stress stress(std::size_t point) const { return to_stress(get("Stress", point, 1).data()); }

  /// @param[in]  first,count the range of points
  /// @param[out] history     Material::history_size() x count doubles
  void export_history(std::size_t first, std::size_t count, double *history) const {
    check(shale_state_export(handle(), first, count, history));
  }

  /// @param[in] first,count the range of points
  /// @param[in] history     as export_history wrote it
  void import_history(std::size_t first, std::size_t count, const double *history) {
    check(shale_state_import(handle(), first, count, history));
  }

  shale_state *handle() { return state.get(); }
  const shale_state *handle() const { return state.get(); }

private:
  // Points for each call into the library: enough to fill its vectors, and few enough for the
  // cache.
  static constexpr std::size_t batch = 64;

  static bool is_solved(shale_status status) {
    if (status == SHALE_ERROR_CONVERGENCE || status == SHALE_ERROR_NOT_FINITE) return false;
    check(status);
    return true;
  }

  // The library's place for each entry of a SymmetricTensor<2, dim>, which stores the diagonal and
  // then xy, xz and yz.
  template <int dim>
  static constexpr unsigned place_of(unsigned entry) {
    return entry < dim ? entry : 5 - (entry - dim);
  }

  template <int dim>
  static void read_pore_tangent(const double *coupled, PoreTangent<dim> &tangent) {
    for (unsigned i = 0; i < tangent.fluid_by_strain.n_independent_components; ++i) {
      tangent.stress_by_pressure.access_raw_entry(i) = coupled[7 * place_of<dim>(i) + 6];
      tangent.fluid_by_strain.access_raw_entry(i) = coupled[7 * 6 + place_of<dim>(i)];
    }
    tangent.fluid_by_pressure = coupled[7 * 6 + 6];
  }

  // Shears become engineering strains.
  template <int dim>
  static void write(const dealii::SymmetricTensor<2, dim> &strain, double *values) {
    std::fill_n(values, 6, 0.0);
    for (unsigned i = 0; i < strain.n_independent_components; ++i)
      values[place_of<dim>(i)] = strain.access_raw_entry(i) * (i < dim ? 1 : 2);
  }

  template <int dim>
  static void write(const dealii::Tensor<2, dim> &deformation, double *values) {
    for (unsigned i = 0; i < 3; ++i)
      for (unsigned j = 0; j < 3; ++j)
        values[3 * i + j] = i < dim && j < dim ? deformation[i][j] : static_cast<double>(i == j);
  }

  template <int dim>
  static void read(const double *values, dealii::SymmetricTensor<2, dim> &stress) {
    for (unsigned i = 0; i < stress.n_independent_components; ++i)
      stress.access_raw_entry(i) = values[place_of<dim>(i)];
  }

  // From the library's tangent of `order` rows and columns.
  template <std::size_t order, int dim>
  static void read(const double *values, dealii::SymmetricTensor<4, dim> &tangent) {
    constexpr unsigned entries = dealii::SymmetricTensor<2, dim>::n_independent_components;
    for (unsigned i = 0; i < entries; ++i)
      for (unsigned j = 0; j < entries; ++j)
        tangent.access_raw_entry(entries * i + j) =
            values[order * place_of<dim>(i) + place_of<dim>(j)];
  }

  // A `Movement` is a strain, or for a large step a deformation gradient.
  template <int dim, bool coupled, typename Movement>
  shale_status update_tensors(std::size_t first, const dealii::ArrayView<const Movement> &movements,
                              [[maybe_unused]] const PoreFluid<dim> &fluid, double dt,
                              const dealii::ArrayView<dealii::SymmetricTensor<2, dim>> &stresses,
                              const dealii::ArrayView<dealii::SymmetricTensor<4, dim>> &tangents) {
    static_assert(dim == 2 || dim == 3);
    constexpr bool large = std::is_same_v<Movement, dealii::Tensor<2, dim>>;
    constexpr std::size_t order = coupled ? 7 : 6, width = large ? 9 : 6;
    const bool with_tangents = tangents.size() > 0,
               with_permeabilities = fluid.permeabilities.size() > 0;
    const std::size_t size = movements.size();
    if (stresses.size() != size || (with_tangents && tangents.size() != size) ||
        (with_permeabilities && (!large || fluid.permeabilities.size() != size)) ||
        (coupled && (fluid.pressures.size() != size || fluid.increments.size() != size ||
                     fluid.gains.size() != size || fluid.tangents.size() != tangents.size())))
      throw std::invalid_argument("shale::State::update: the arrays differ in size");
    // These are filled before they are read.
    alignas(64) std::array<double, width * batch> movement;
    alignas(64) std::array<double, 6 * batch> stress, permeability;
    alignas(64) std::array<double, order * order * batch> tangent;
    double *wanted = with_tangents ? tangent.data() : nullptr;
    for (std::size_t done = 0; done < size; done += batch) {
      const std::size_t count = std::min(batch, size - done), at = first + done;
      for (std::size_t p = 0; p < count; ++p) write(movements[done + p], &movement[width * p]);
      shale_status status = SHALE_SUCCESS;
      if constexpr (coupled && large)
        status = shale_state_update_large_coupled(
            handle(), at, count, movement.data(), &fluid.pressures[done], &fluid.increments[done],
            dt, stress.data(), &fluid.gains[done], wanted, permeability.data());
      else if constexpr (coupled)
        status = shale_state_update_coupled(handle(), at, count, movement.data(),
                                            &fluid.pressures[done], &fluid.increments[done], dt,
                                            stress.data(), &fluid.gains[done], wanted);
      else
        status = (large ? shale_state_update_large : shale_state_update)(
            handle(), at, count, movement.data(), dt, stress.data(), wanted);
      if (status != SHALE_SUCCESS) return status;
      for (std::size_t p = 0; p < count; ++p) {
        read(&stress[6 * p], stresses[done + p]);
        if (with_permeabilities) read(&permeability[6 * p], fluid.permeabilities[done + p]);
        if (!with_tangents) continue;
        read<order>(&tangent[order * order * p], tangents[done + p]);
        if (coupled) read_pore_tangent(&tangent[order * order * p], fluid.tangents[done + p]);
      }
    }
    return SHALE_SUCCESS;
  }

  std::unique_ptr<shale_state, void (*)(shale_state *)> state{nullptr, shale_state_destroy};
};

} // namespace shale
