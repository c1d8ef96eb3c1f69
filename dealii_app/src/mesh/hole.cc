#include "mesh/hole.h"

#include "common/stop.h"

#include <deal.II/lac/full_matrix.h>
#include <deal.II/lac/householder.h>
#include <deal.II/lac/vector.h>

#include <set>

namespace borehole {
namespace {

using Faces = std::vector<OuterFace>;

// Shares of the wall's size.
constexpr double roundness = 1e-6;          // a round wall's corners lie this near to one circle
constexpr double drawn_about_origin = 0.01; // a centre this near to the origin is meant to be it

template <typename Quantity>
auto mean_over(const Faces &wall, Quantity quantity) {
  decltype(quantity(wall[0])) sum{};
  double area = 0;
  for (const OuterFace &face : wall) {
    sum += face.area * quantity(face);
    area += face.area;
  }
  return sum / area;
}

double size_of(const Faces &wall, const Hole &hole) {
  return mean_over(wall, [&](const OuterFace &face) { return hole.radial(face.centre).norm(); });
}

// The high side stays as near to y as it can.
std::array<Vector3, 3> axes_along(Vector3 axis) {
  constexpr double clearly_larger = 1.001; // so that rounding cannot flip a diagonal axis
  unsigned largest = 2;
  for (unsigned d = 0; d < 3; ++d) {
    if (std::abs(axis[d]) < roundness) axis[d] = 0;
    if (std::abs(axis[d]) > clearly_larger * std::abs(axis[largest])) largest = d;
  }
  axis = unit(axis[largest] > 0 ? axis : -axis);
  const Vector3 level = cross_product_3d(vector3(0, 1, 0), axis);
  const Vector3 right = level.norm() > 0 ? unit(level) : vector3(1, 0, 0);
  return {right, cross_product_3d(axis, right), axis};
}

// The direction to which the wall's normals are most nearly square, in the least-squares sense.
Vector3 flattest_direction(const Faces &wall) {
  const auto spread =
      mean_over(wall, [](const OuterFace &face) { return dyad(face.normal, face.normal); });
  return eigenvectors(spread, SymmetricTensorEigenvectorMethod::jacobi)[2].second;
}

// Of z, x, y and that direction, the one along which the wall runs. An earlier one gives way only
// to a clearly better one, so that a cavern, which has no such direction, keeps z.
Vector3 likeliest_axis(const Faces &wall) {
  constexpr double clearly_better = 0.5, end_face = 0.25; // beyond this sine a face is not a side
  const auto slope = [&](const Vector3 &axis) {
    return mean_over(wall, [&](const OuterFace &face) {
      return std::min(std::abs(face.normal * axis), end_face);
    });
  };
  Vector3 best = vector3(0, 0, 1);
  for (const Vector3 &axis : {vector3(1, 0, 0), vector3(0, 1, 0), flattest_direction(wall)})
    if (slope(axis) + roundness < clearly_better * slope(best)) best = axis;
  return best;
}

// One least-squares fit of a circle whose centre moves linearly along the axis.
Hole refit_cylinder(const std::vector<Vector3> &corners, const Hole &guess, double size, int dim) {
  const unsigned unknowns = dim == 2 ? 3 : 5;
  FullMatrix<double> terms(corners.size(), unknowns);
  Vector<double> squares(corners.size()), fit(unknowns);
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const Vector3 at = guess.local(corners[i]) / size;
    const std::array<double, 5> row = {1, 2 * at[0], 2 * at[1], 2 * at[0] * at[2],
                                       2 * at[1] * at[2]};
    for (unsigned j = 0; j < unknowns; ++j) terms(i, j) = row[j];
    squares(i) = at[0] * at[0] + at[1] * at[1];
  }
  Householder<double>(terms).least_squares(fit, squares);
  Hole hole = guess;
  hole.centre += size * (fit(1) * guess.axes[0] + fit(2) * guess.axes[1]);
  if (dim == 3)
    hole.axes = axes_along(guess.axes[2] + fit(3) * guess.axes[0] + fit(4) * guess.axes[1]);
  return hole;
}

std::optional<Hole> as_cylinder(const Faces &wall, Hole hole, int dim) {
  constexpr std::size_t fewest_faces = 3; // any two lie on a circle
  constexpr int refits = 8;
  if (wall.size() < fewest_faces) return {};
  std::vector<Vector3> corners;
  for (const OuterFace &face : wall)
    corners.insert(corners.end(), face.corners.begin(), face.corners.end());
  const double size = size_of(wall, hole);
  for (int i = 0; i < refits && std::isfinite(hole.centre.norm()); ++i)
    hole = refit_cylinder(corners, hole, size, dim);
  const double radius = hole.radial(corners[0]).norm();
  for (const Vector3 &corner : corners)
    if (!(std::abs(hole.radial(corner).norm() - radius) < roundness * radius)) return {};
  // The corners of a rectangle lie on a circle too, but nobody draws a circle so coarsely.
  constexpr std::size_t fewest_for_a_curve = 5;
  constexpr double flattest_chord = 0.85; // the cosine of half its angle
  const bool fine = size_of(wall, hole) > flattest_chord * radius;
  hole.is_round = wall.size() >= fewest_for_a_curve;
  if (!fine && !hole.is_round) return {};
  return hole;
}

// Rollers that meet the wall along its length are planes of symmetry, so they hold its centre.
Vector3 nearest_on_mirrors(const Faces &faces, const Faces &wall, const Hole &hole) {
  constexpr double square_to_axis = 0.05, weak_pull = 1e-9;
  const auto key = [](const Vector3 &p) { return std::array<double, 3>{p[0], p[1], p[2]}; };
  std::set<std::array<double, 3>> on_wall;
  for (const OuterFace &face : wall)
    for (const Vector3 &corner : face.corners) on_wall.insert(key(corner));
  SymmetricTensor<2, 3> pull = weak_pull * unit_symmetric_tensor<3>();
  Vector3 force;
  for (const OuterFace &face : faces) {
    if (face.type != BoundaryCondition::roller ||
        std::abs(face.normal * hole.axes[2]) > square_to_axis)
      continue;
    for (const Vector3 &corner : face.corners) {
      if (on_wall.count(key(corner)) == 0) continue;
      pull += dyad(face.normal, face.normal);
      force += face.normal * (face.normal * (corner - hole.centre));
    }
  }
  Vector3 centre = hole.centre;
  for (const auto &[stiffness, direction] :
       eigenvectors(pull, SymmetricTensorEigenvectorMethod::jacobi))
    if (stiffness > square_to_axis) centre += direction * (direction * force) / stiffness;
  return centre;
}

// Closure is measured along rays from the centre, so the wall must face it and partly surround it.
void require_one_hole(const Faces &wall, const Hole &hole) {
  constexpr double most_facing_away = 0.1, narrowest = 0.9995; // an arc of about 6 degrees
  constexpr double edge_on = 0.01; // the cosine below which a face looks neither in nor out
  const auto outward = [&](const OuterFace &face) {
    const Vector3 offset = hole.radial(face.centre);
    return offset / (offset.norm() + std::numeric_limits<double>::min());
  };
  const double facing_away = mean_over(wall, [&](const OuterFace &face) {
    return face.normal * outward(face) > edge_on ? 1.0 : 0.0;
  });
  const double facing =
      mean_over(wall, [&](const OuterFace &face) { return -face.normal * outward(face); });
  if (facing_away > most_facing_away || facing < edge_on ||
      mean_over(wall, outward).norm() > narrowest)
    throw Stop("closure cannot be measured: the boundaries of Type 'wall' must form one hole, or a "
               "part of one between rollers. Give any other the Type 'pressure'",
               EXIT_BAD_INPUT);
}

} // namespace

double Hole::angle(const Vector3 &position) const {
  constexpr double rounding = 1e-6; // so that a point on the first axis is never at 360 degrees
  const Vector3 at = local(position);
  const double degrees = std::atan2(at[1], at[0]) * 180 / numbers::PI;
  return std::abs(degrees) < rounding ? 0 : degrees + (degrees < 0 ? 360 : 0);
}

Hole find_hole(const Faces &faces, int dim) {
  Faces wall;
  std::copy_if(faces.begin(), faces.end(), std::back_inserter(wall),
               [](const OuterFace &face) { return face.type == BoundaryCondition::wall; });
  Hole hole;
  if (wall.empty()) return hole;
  hole.centre = mean_over(wall, [](const OuterFace &face) { return face.centre; });
  if (dim == 3) hole.axes = axes_along(likeliest_axis(wall));

  double near_enough = roundness;
  if (const std::optional<Hole> cylinder = as_cylinder(wall, hole, dim)) {
    hole = *cylinder;
  } else {
    hole.centre = nearest_on_mirrors(faces, wall, hole);
    const bool is_closed = mean_over(wall, [&](const OuterFace &face) {
                             return hole.across(face.normal);
                           }).norm() < roundness;
    if (!is_closed) near_enough = drawn_about_origin;
  }
  if (hole.across(hole.centre).norm() < near_enough * size_of(wall, hole))
    hole.centre -= hole.across(hole.centre);
  require_one_hole(wall, hole);
  constexpr double facing = 0.7; // as the cosine of an angle
  for (const OuterFace &face : faces) {
    const Vector3 offset = hole.radial(face.centre);
    if (face.type == BoundaryCondition::fixed && face.normal * offset > facing * offset.norm())
      hole.rim = std::min(hole.rim, offset.norm());
  }
  return hole;
}

} // namespace borehole
