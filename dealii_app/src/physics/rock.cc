#include "physics/rock.h"

#include "ranks.h"

#include <shale/dealii.h>

#include <cstring>

namespace {

struct Variable {
  std::string section, name;
  const shale_variable *about;
};

std::vector<Variable> variables_of(const shale_material *material) {
  std::vector<Variable> list;
  const char *section = nullptr;
  while (const shale_variable *about =
             shale_material_variable(material, list.size(), &section, nullptr))
    list.push_back({section,
                    *section == '\0' ? about->name : formatted("%s/%s", section, about->name),
                    about});
  return list;
}

// The other layers share the rest in proportion, or equally if they have nothing.
Vector with_fraction(Vector fractions, std::size_t layer, double fraction) {
  const double others = 1 - fractions[layer];
  for (double &share : fractions)
    share = (1 - fraction) *
            (others > 1e-12 ? share / others : 1 / static_cast<double>(fractions.size() - 1));
  fractions[layer] = fraction;
  return fractions;
}

Vector fractions_of(const shale_material *material) {
  Vector fractions;
  while (const char *layer = shale_material_layer(material, fractions.size(), nullptr))
    shale::check(shale_material_get(material, formatted("%s/Volume fraction", layer).c_str(),
                                    &fractions.emplace_back()));
  return fractions;
}

} // namespace

Rock::Rock(const Settings &input, const Grid &mesh) : settings(input), grid(mesh) {
  std::string complaint;
  for (std::size_t region = 0; region < settings.regions.size(); ++region) {
    states.emplace_back(settings.regions[region].material.get(),
                        (grid.region_starts[region + 1] - grid.region_starts[region]) *
                            grid.cell_size);
    if (complaint.empty()) complaint = initialize(region);
  }
  ranks::stop_if_any(complaint, EXIT_BAD_INPUT);
}

Rock::~Rock() = default;

std::string Rock::initialize(std::size_t region) {
  const Ground &ground = settings.ground;
  const shale_material *material = settings.regions[region].material.get();
  const std::optional<std::size_t> layer = varied_layer(settings.variation, material);
  const Vector fractions = fractions_of(material);
  shale::State &state = states[region];
  for (std::size_t point = 0; point < shale_state_count(state.handle()); ++point) {
    const Point3 at =
        grid.point(grid.region_starts[region] + point / grid.cell_size, point % grid.cell_size);
    const double depth = (std::isnan(ground.depth) ? 0 : ground.depth) + ground.below(at);
    const auto place = [&] {
      return formatted("at (%g, %g, %g), depth %.8g m", at[0], at[1], at[2], depth);
    };
    std::array<double, Variation::quantities> local = {0, ground.dip, ground.dip_direction};
    for (std::size_t i = 0; i < local.size(); ++i) {
      if (settings.variation.fields[i]) local[i] = settings.variation.fields[i](at, depth);
      if (!std::isfinite(local[i]))
        return formatted(
            "Variation: '%s' has no value %s; a table must cover the depths of the whole model",
            Variation::names[i], place().c_str());
    }
    const Point3 normal =
        ground.bedding_normal(local[Variation::dip], local[Variation::dip_direction]);
    const Voigt components = ground.effective_stress(at);
    shale::Stress stress;
    for (std::size_t i = 0; i < 6; ++i) stress[shale::voigt_indices(i)] = components[i];
    try {
      state.initialize(point, stress, shale::Normal({normal[0], normal[1], normal[2]}));
    } catch (const shale::Error &error) {
      return formatted("the material cannot start %s: %s", place().c_str(), error.what());
    }
    if (layer &&
        shale_state_set_fractions(
            state.handle(), point, 1,
            with_fraction(fractions, *layer, local[Variation::fraction]).data()) != SHALE_SUCCESS)
      return formatted("Variation: 'Volume fraction' is %g %s, outside the allowed range [0, 1]",
                       local[Variation::fraction], place().c_str());
  }
  return "";
}

bool Rock::update(std::size_t region, std::size_t first_cell, std::size_t cells,
                  const double *strain, double dt, double *stress, double *tangent) {
  return states[region].try_update((first_cell - grid.region_starts[region]) * grid.cell_size,
                                   cells * grid.cell_size, strain, dt, stress, tangent);
}

void Rock::commit() {
  for (shale::State &state : states) state.commit();
}

// Asks the library what pc an overconsolidation ratio of 1 gives.
std::string Rock::pressure_needed(std::size_t region, const Voigt &stress) const {
  const shale_material *material = settings.regions[region].material.get();
  std::string advice;
  for (const Variable &variable : variables_of(material)) {
    if (std::strcmp(variable.about->name, "Preconsolidation pressure") != 0) continue;
    shale_builder *builder = nullptr;
    shale_material *normal = nullptr;
    Vector history(shale_material_history_size(material));
    double needed = 0;
    if (shale_builder_create(material, &builder) == SHALE_SUCCESS &&
        shale_builder_set(builder, (variable.section + "/Overconsolidation ratio").c_str(), 1) ==
            SHALE_SUCCESS &&
        shale_builder_build(builder, &normal) == SHALE_SUCCESS &&
        shale_point_initialize(normal, stress.data(), Point3{0, 0, 1}.data(), history.data()) ==
            SHALE_SUCCESS &&
        shale_point_get(normal, history.data(), variable.name.c_str(), &needed) == SHALE_SUCCESS)
      advice += formatted(
          " In '%s', set 'Overconsolidation ratio' to 1 or more, or 'Preconsolidation pressure' to "
          "%.4g MPa or more.",
          variable.section.c_str(), std::ceil(needed / 1e4) / 100);
    shale_builder_destroy(builder);
    shale_material_destroy(normal);
  }
  return advice.empty() ? " Raise the strength, or check the stresses and the pore pressure."
                        : advice;
}

std::string Rock::far_field_warning() {
  for (std::size_t region = 0; region < states.size(); ++region) {
    double worst = 0; // the share by which the stress relaxes when nothing moves
    Voigt worst_stress{};
    const Vector still(6 * grid.cell_size);
    Vector relaxed(still.size());
    for (std::size_t cell = grid.region_starts[region]; cell < grid.region_starts[region + 1];
         ++cell) {
      const Vector initial = stresses(cell);
      const bool updated = update(region, cell, 1, still.data(), 1e100, relaxed.data(), nullptr);
      for (std::size_t i = 0; i < initial.size(); ++i) {
        const double *s = &initial[i - i % 6];
        const double change =
            updated ? std::abs(relaxed[i] - initial[i]) / (equivalent_strain(s) + 1e-300) : 1;
        if (change > worst) std::copy_n(s, 6, worst_stress.begin());
        worst = std::max(worst, change);
      }
    }
    states[region].revert();
    const double overall = ranks::max(worst);
    if (overall < 1e-8) continue;
    std::copy_n(
        ranks::join(worst == overall ? Vector(worst_stress.begin(), worst_stress.end()) : Vector())
            .begin(),
        6, worst_stress.begin());
    const std::string &name = settings.regions[region].name;
    return "the in-situ stress lies outside the yield surface" +
           (name.empty() ? "" : " of '" + name + "'") +
           ", so the far field would creep with no hole in it." +
           pressure_needed(region, worst_stress);
  }
  return "";
}

std::pair<std::size_t, std::size_t> Rock::locate(std::size_t cell) const {
  const auto &starts = grid.region_starts;
  const std::size_t region =
      std::upper_bound(starts.begin(), starts.end(), cell) - starts.begin() - 1;
  return {region, (cell - starts[region]) * grid.cell_size};
}

Vector Rock::stresses(std::size_t cell) const {
  const auto [region, point] = locate(cell);
  return states[region].get("Stress", point, grid.cell_size);
}

template <typename Visit>
void Rock::scan(std::size_t region, const std::string &name, Visit visit) const {
  constexpr std::size_t batch = 1024;
  const std::size_t count = shale_state_count(states[region].handle());
  for (std::size_t first = 0; first < count; first += batch) {
    const std::size_t points = std::min(batch, count - first);
    const Vector values = states[region].get(name, first, points);
    const std::size_t size = values.size() / points,
                      start = grid.region_starts[region] * grid.cell_size + first;
    for (std::size_t i = 0; i < points; ++i) visit(start + i, &values[i * size]);
  }
}

template <typename Measure>
Vector Rock::largest(const char *variable, Measure measure) const {
  Vector result;
  for (std::size_t region = 0; region < states.size(); ++region)
    for (const Variable &each : variables_of(settings.regions[region].material.get())) {
      if (std::strcmp(each.about->name, variable) != 0) continue;
      result.resize(grid.weights.size());
      scan(region, each.name, [&](std::size_t point, const double *values) {
        result[point] = std::max(result[point], measure(values));
      });
    }
  return result;
}

Vector Rock::viscoplastic_strain() const {
  Vector strain =
      largest("Viscoplastic strain", [](const double *e) { return equivalent_strain(e); });
  strain.resize(grid.weights.size());
  return strain;
}

Vector Rock::slip() const {
  return largest("Slip", [](const double *v) { return length({v[0], v[1], v[2]}); });
}

std::vector<float> cell_means(const Grid &grid, const Vector &at_points) {
  std::vector<float> means(grid.cell_count);
  for (std::size_t i = 0; i < at_points.size(); ++i)
    means[i / grid.cell_size] +=
        static_cast<float>(at_points[i] / static_cast<double>(grid.cell_size));
  return means;
}

std::vector<CellField> Rock::fields() const {
  std::map<std::string, std::vector<float>> means; // the same names on every rank
  const auto add = [&](std::size_t region, const std::string &variable, const char *unit,
                       const std::vector<const char *> &suffixes, double sign) {
    std::vector<float *> columns;
    for (const char *suffix : suffixes) {
      Text name;
      add_column_name((variable + " " + suffix).c_str(), unit, &name);
      columns.push_back(means.try_emplace(name.str(), grid.cell_count).first->second.data());
    }
    scan(region, variable, [&](std::size_t point, const double *values) {
      for (std::size_t i = 0; i < columns.size(); ++i)
        columns[i][point / grid.cell_size] +=
            static_cast<float>(sign * values[i] / static_cast<double>(grid.cell_size));
    });
  };
  for (std::size_t region = 0; region < states.size(); ++region) {
    add(region, "Stress", "Pa", {"xx", "yy", "zz", "yz", "xz", "xy"}, -1);
    for (const Variable &each : variables_of(settings.regions[region].material.get())) {
      const bool uniform =
          each.section.empty() || std::strcmp(each.about->name, "Volume fraction") == 0;
      if (uniform && !settings.variation.any()) continue;
      if (each.about->kind == SHALE_SCALAR) add(region, each.name, each.about->unit, {""}, 1);
      if (each.about->kind == SHALE_VECTOR)
        add(region, each.name, each.about->unit, {"x", "y", "z"}, 1);
    }
    if (states.size() > 1)
      std::fill_n(means.try_emplace("region", grid.cell_count).first->second.data() +
                      grid.region_starts[region],
                  grid.region_starts[region + 1] - grid.region_starts[region], region);
  }
  means["viscoplastic_strain"] = cell_means(grid, viscoplastic_strain());
  std::vector<CellField> list;
  list.reserve(means.size());
  for (auto &[name, values] : means) list.push_back({name, std::move(values)});
  return list;
}

std::array<double, 2> Rock::stiffness() const {
  std::array<double, 2> moduli{};
  for (const Region &region : settings.regions) {
    std::array<double, 36> c{};
    shale::check(shale_material_stiffness(region.material.get(), Point3{0, 0, 1}.data(), c.data()));
    moduli = {std::max(moduli[0], c[0]), std::max(moduli[1], c[35])};
  }
  return moduli;
}

std::size_t Rock::history_size() const {
  std::size_t size = 0;
  for (const Region &region : settings.regions)
    size = std::max(size, shale_material_history_size(region.material.get()));
  return size * grid.cell_size;
}

void Rock::export_cell(std::size_t cell, double *history) const {
  const auto [region, point] = locate(cell);
  shale::check(shale_state_export(states[region].handle(), point, grid.cell_size, history));
}

bool Rock::import_cell(std::size_t cell, const double *history) {
  const auto [region, point] = locate(cell);
  return shale_state_import(states[region].handle(), point, grid.cell_size, history) ==
         SHALE_SUCCESS;
}

Vector Rock::history() const {
  const std::size_t size = history_size();
  Vector saved(grid.cell_count * size);
  for (std::size_t cell = 0; cell < grid.cell_count; ++cell) export_cell(cell, &saved[cell * size]);
  return saved;
}

void Rock::restore(const Vector &saved) {
  const std::size_t size = history_size();
  for (std::size_t cell = 0; cell < grid.cell_count; ++cell) import_cell(cell, &saved[cell * size]);
}

void Rock::extrapolate(const Vector &rough) {
  Vector values(history_size());
  for (std::size_t region = 0; region < states.size(); ++region) {
    const shale_material *material = settings.regions[region].material.get();
    std::vector<char> is_scalar(shale_material_history_size(material));
    for (std::size_t i = 0, offset = 0;
         const shale_variable *about = shale_material_variable(material, i, nullptr, &offset); ++i)
      is_scalar[offset] = static_cast<char>(about->kind == SHALE_SCALAR);
    for (std::size_t cell = grid.region_starts[region]; cell < grid.region_starts[region + 1];
         ++cell) {
      export_cell(cell, values.data());
      for (std::size_t i = 0; i < grid.cell_size * is_scalar.size(); ++i) {
        const double change = values[i] - rough[cell * values.size() + i];
        // A scalar such as pc must keep its sign.
        if (is_scalar[i % is_scalar.size()] == 0 || std::abs(change) < 0.5 * std::abs(values[i]))
          values[i] += change;
      }
      import_cell(cell, values.data());
    }
  }
}
