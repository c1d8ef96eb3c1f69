#include "physics/layers.h"

namespace borehole {
namespace {

template <typename Test>
std::vector<std::string> layers_where(const Region &region, Test test) {
  std::vector<std::string> names;
  for (const shale::Material::Layer &layer : region.material.layers())
    if ((region.varied_layer || region.material.get(layer.name + "/Volume fraction") > 0) &&
        test(layer))
      names.push_back(layer.name);
  return names;
}

bool has(const Region &region, const std::string &name) {
  const std::vector<shale::Material::Parameter> all = region.material.parameters();
  return std::any_of(all.begin(), all.end(),
                     [&](const shale::Material::Parameter &each) { return each.name() == name; });
}

} // namespace

std::vector<std::string> layers_with(const Region &region, const std::string &parameter) {
  return layers_where(region, [&](const shale::Material::Layer &layer) {
    return has(region, layer.name + "/" + parameter);
  });
}

std::vector<std::string> brittle_layers(const Region &region) {
  return layers_where(region, [&](const shale::Material::Layer &layer) {
    return layer.law != "elastic" && !has(region, layer.name + "/Preconsolidation pressure");
  });
}

std::vector<std::string> elastic_layers(const Region &region) {
  return layers_where(region,
                      [](const shale::Material::Layer &layer) { return layer.law == "elastic"; });
}

bool has_bedding_planes(const Region &region) { return has(region, "Bedding interface/Cohesion"); }

bool is_viscous(const Settings &settings) {
  return std::any_of(settings.regions.begin(), settings.regions.end(), [](const Region &region) {
    return region.material.has_creep() || !layers_with(region, "Relaxation time").empty();
  });
}

bool is_nearly_incompressible(const Settings &settings) {
  constexpr double ratio =
      6; // of the constrained modulus to that of shear, for a Poisson ratio of 0.4
  return std::any_of(settings.regions.begin(), settings.regions.end(), [](const Region &region) {
    const shale::Tangent c = region.material.stiffness(vector3(0, 0, 1));
    return c[2][2][2][2] > ratio * c[0][2][0][2];
  });
}

bool can_break(const Settings &settings) {
  return std::any_of(settings.regions.begin(), settings.regions.end(), [](const Region &region) {
    return has_bedding_planes(region) || !brittle_layers(region).empty();
  });
}

} // namespace borehole
