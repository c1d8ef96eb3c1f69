#include "input/ground.h"

#include "input/schedule.h"

namespace {
// Exact at multiples of 90 degrees, so that symmetric cases stay exactly symmetric.
double sine(double degrees) {
  return std::remainder(degrees, 180) == 0 ? 0 : std::sin(degrees * DEGREE);
}
double cosine(double degrees) { return sine(degrees + 90); }

void add_dyad(double factor, const Point3 &a, Voigt &tensor) {
  for (std::size_t i = 0; i < 3; ++i) {
    tensor[i] += factor * a[i] * a[i];
    tensor[3 + i] += factor * a[(i + 1) % 3] * a[(i + 2) % 3];
  }
}
} // namespace

Point3 Ground::in_well_axes(const Point3 &north_east_down) const {
  return {dot(axes[0], north_east_down), dot(axes[1], north_east_down),
          dot(axes[2], north_east_down)};
}

Point3 Ground::bedding_normal(double angle, double direction) const {
  return in_well_axes(
      {sine(angle) * cosine(direction), sine(angle) * sine(direction), -cosine(angle)});
}

Voigt Ground::principal(double vertical, double largest, double smallest) const {
  Voigt tensor = {-smallest, -smallest, -smallest, 0, 0, 0};
  add_dyad(smallest - vertical, down, tensor);
  add_dyad(smallest - largest, in_well_axes({cosine(stress_azimuth), sine(stress_azimuth), 0}),
           tensor);
  return tensor;
}

void Ground::read(const prm_node *root) {
  const double tilt = prm_number(root, "Well/Inclination"),
               heading = prm_number(root, "Well/Azimuth");
  axes = {Point3{-sine(heading), cosine(heading), 0},
          Point3{cosine(tilt) * cosine(heading), cosine(tilt) * sine(heading), -sine(tilt)},
          Point3{-sine(tilt) * cosine(heading), -sine(tilt) * sine(heading), -cosine(tilt)}};
  down = in_well_axes({0, 0, 1});
  depth = prm_number(root, "Well/True vertical depth");
  dip = prm_number(root, "Bedding/Dip");
  dip_direction = prm_number(root, "Bedding/Dip direction");

  const prm_node *section = prm_find(root, "In situ stress");
  const auto total = [&](const char *key) { return pressure_of(prm_find(section, key), depth); };
  stress_azimuth = prm_number(section, "Maximum horizontal azimuth");
  pore = total("Pore pressure");
  const Point3 effective = {total("Vertical") - pore, total("Maximum horizontal") - pore,
                            total("Minimum horizontal") - pore};
  if (pore > 0 && std::fmin(effective[0], std::fmin(effective[1], effective[2])) < 0)
    prm_error(prm_find(section, "Pore pressure"),
              "it exceeds an in-situ stress; with a pore pressure, give total stresses");
  if (effective[1] < effective[2])
    warning =
        "'Maximum horizontal' is less than 'Minimum horizontal'; each acts as its name places it";
  stress = principal(effective[0], effective[1], effective[2]);
  has_gravity = prm_find(root, "Gravity") != nullptr;
  if (has_gravity) read_gravity(root, effective);
}

void Ground::read_gravity(const prm_node *root, const Point3 &effective) {
  const prm_node *section = prm_find(root, "Gravity");
  const prm_node *pore_key = prm_find(root, "In situ stress/Pore pressure");
  mud_gradient = STANDARD_GRAVITY * prm_number(section, "Mud density");
  pore_gradient = STANDARD_GRAVITY * prm_number(section, "Pore fluid density");
  if (std::isnan(pore_gradient))
    pore_gradient = pore_key != nullptr && is_gradient(pore_key) ? pore_key->number : 0;
  const double weight = STANDARD_GRAVITY * prm_number(section, "Density") - pore_gradient;
  if (prm_is(section, "Initial stress", "uniform")) {
    unbalanced_weight = weight * down;
    return;
  }
  // Stresses that depend on depth alone are in balance if the vertical one grows by the weight.
  const double ratio = prm_number(section, "Horizontal ratio");
  if (std::isnan(ratio) && effective[0] <= 0)
    prm_error(section, "with no vertical effective stress at the origin, give 'Horizontal ratio'");
  const auto growth = [&](double horizontal) {
    return weight * (std::isnan(ratio) ? horizontal / effective[0] : ratio);
  };
  stress_gradient = principal(weight, growth(effective[1]), growth(effective[2]));
}

Voigt Ground::effective_stress(const Point3 &position) const {
  Voigt here = stress;
  for (std::size_t i = 0; i < 6; ++i) here[i] += stress_gradient[i] * below(position);
  return here;
}

double Ground::pore_pressure(const Point3 &position) const {
  return pore + pore_gradient * below(position);
}
