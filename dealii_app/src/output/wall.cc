#include "output/wall.h"

#include "ranks.h"

#include <algorithm>

namespace {
// Nodes of a regular mesh do not line up along this direction.
double projection(const Point3 &position) { return dot(position, {0.8317, 0.4973, 0.2471}); }

double angle_of(const Point3 &direction) {
  const double degrees = std::atan2(direction[1], direction[0]) / DEGREE;
  return std::abs(degrees) < 1e-9 ? 0 : degrees + (degrees < 0 ? 360 : 0);
}

// A face's nodes, row by row, as triangles or segments.
std::vector<std::array<std::size_t, 3>> split_face(int dim, std::size_t count) {
  std::vector<std::array<std::size_t, 3>> pieces;
  const std::size_t row = count == 4 ? 2 : 3;
  for (std::size_t a = 0; a + 1 < count; ++a) {
    if (dim == 2) pieces.push_back({a, a + 1, a + 1});
    if (dim == 2 || a % row == row - 1 || a + row >= count) continue;
    pieces.push_back({a, a + 1, a + row});
    pieces.push_back({a + row + 1, a + 1, a + row});
  }
  return pieces;
}
} // namespace

Wall::Wall(const Settings &settings, const Grid &mesh) : grid(mesh) {
  for (std::size_t d = 0; d < 3; ++d) std::tie(low[d], high[d]) = grid.extent(d);
  std::vector<const LoadedFace *> faces;
  Vector sums(6); // the area, its x and y components, and its moments
  for (const LoadedFace &face : grid.faces) {
    if (settings.boundaries[face.boundary].type != Boundary::wall) continue;
    faces.push_back(&face);
    for (const FacePoint &point : face.points) {
      const double area = length(point.area);
      sums[0] += area, sums[1] += point.area[0], sums[2] += point.area[1];
      for (std::size_t d = 0; d < 3; ++d) sums[3 + d] += area * point.position[d];
    }
  }
  ranks::sum(sums);
  centre = 0.5 * (low + high);
  if (sums[0] == 0) return;
  // A closed wall has its own centre. An open one is half or a quarter of one about the z axis.
  centre = {0, 0, sums[5] / sums[0]};
  if (settings.mesh.file && std::hypot(sums[1], sums[2]) < 1e-6 * sums[0])
    centre = 1 / sums[0] * Point3{sums[3], sums[4], sums[5]};
  require_one_hole(faces);
  gather_nodes(faces);
  find_diameters();
}

// Closure is measured along rays from the centre, so the wall must face it and partly surround it.
void Wall::require_one_hole(const std::vector<const LoadedFace *> &faces) const {
  Vector sums(4); // the area, the part that faces away, and the sum of the directions to it
  for (const LoadedFace *face : faces)
    for (const FacePoint &point : face->points) {
      const Point3 offset = {point.position[0] - centre[0], point.position[1] - centre[1], 0};
      const double area = length(point.area), distance = length(offset) + 1e-300;
      sums[0] += area;
      sums[1] += dot(point.area, offset) > 0.01 * area * distance ? area : 0;
      sums[2] += area * offset[0] / distance, sums[3] += area * offset[1] / distance;
    }
  ranks::sum(sums);
  if (sums[1] > 0.1 * sums[0] || std::hypot(sums[2], sums[3]) > 0.9995 * sums[0])
    throw Stop("closure cannot be measured: the boundaries of Type 'wall' must form one hole, or a "
               "part of one about the z axis. Give any other the Type 'pressure'",
               EXIT_BAD_INPUT);
}

std::size_t Wall::find(const Point3 &position) const {
  const auto end = by_projection.upper_bound(projection(position) + rounding);
  for (auto near = by_projection.lower_bound(projection(position) - rounding); near != end; ++near)
    if (length(nodes[near->second] - position) < rounding) return near->second;
  return nodes.size();
}

Point3 Wall::outward(std::size_t node) const {
  const Point3 offset = {nodes[node][0] - centre[0], nodes[node][1] - centre[1], 0};
  return length(offset) > rounding ? 1 / length(offset) * offset : Point3{1, 0, 0};
}

void Wall::gather_nodes(const std::vector<const LoadedFace *> &faces) {
  Vector corners;
  for (const LoadedFace *face : faces)
    for (const auto &piece : split_face(grid.dim, face->nodes.size()))
      for (const std::size_t a : piece) {
        const Point3 &at = grid.nodes[grid.node(face->cell, face->nodes[a])];
        corners.insert(corners.end(), at.begin(), at.end());
      }
  corners = ranks::join(corners);
  const auto corner = [&](std::size_t i) {
    return Point3{corners[3 * i], corners[3 * i + 1], corners[3 * i + 2]};
  };
  for (std::size_t i = 0; i < corners.size() / 3; ++i)
    radius = std::max(radius, std::hypot(corner(i)[0] - centre[0], corner(i)[1] - centre[1]));
  rounding = 1e-8 * radius;
  facets.resize(corners.size() / 9);
  for (std::size_t i = 0; i < corners.size() / 3; ++i) {
    facets[i / 3][i % 3] = find(corner(i));
    if (facets[i / 3][i % 3] < nodes.size()) continue;
    by_projection.emplace(projection(corner(i)), nodes.size());
    nodes.push_back(corner(i));
  }
  use_counts.resize(nodes.size());
  for (const LoadedFace *face : faces)
    for (const unsigned a : face->nodes) {
      uses.push_back({find(grid.nodes[grid.node(face->cell, a)]), face->cell, a});
      use_counts[uses.back().node] += 1;
    }
  ranks::sum(use_counts);
}

// Where a ray from the axis meets the wall.
Wall::Spot Wall::hit(double z, const Point3 &direction) const {
  for (const auto &[a, b, c] : facets) {
    const Point3 first = nodes[b] - nodes[a],
                 second = b == c ? Point3{0, 0, radius} : nodes[c] - nodes[a];
    const Point3 offset = Point3{centre[0], centre[1], z} - nodes[a], normal = cross(first, second);
    const double facing = dot(normal, direction);
    if (std::abs(facing) < 1e-9 * length(normal)) continue;
    const double u = dot(cross(offset, second), direction) / facing,
                 v = dot(cross(first, offset), direction) / facing;
    if (u > -1e-9 && v > -1e-9 && u + v < 1 + 1e-9 && dot(normal, offset) / facing < 0)
      return {{a, 1 - u - v}, {b, u}, {c, v}};
  }
  return {};
}

void Wall::find_diameters() {
  for (const Point3 &direction : {Point3{1, 0, 0}, Point3{0, 1, 0}})
    diameters.push_back({direction, hit(centre[2], direction), hit(centre[2], -1 * direction)});
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    const Point3 &at = nodes[node];
    if (std::hypot(at[0] - centre[0], at[1] - centre[1]) <= rounding) continue; // a cavern's pole
    const std::size_t mirror = find({2 * centre[0] - at[0], 2 * centre[1] - at[1], at[2]});
    diameters.push_back(
        {outward(node),
         {{node, 1}},
         mirror < nodes.size() ? Spot{{mirror, 1}} : hit(at[2], -1 * outward(node))});
  }
}

// A field of unknowns at the wall's nodes, three values each.
Vector Wall::everywhere(const Vector &field) const {
  Vector values(3 * nodes.size());
  for (const Use &use : uses)
    for (std::size_t c = 0; c < grid.components; ++c)
      values[3 * use.node + c] +=
          field[grid.node(use.cell, use.corner) * grid.components + c] / use_counts[use.node];
  ranks::sum(values);
  return values;
}

std::array<double, 4> Wall::shortening(const Vector &displacement) const {
  Vector sums(8); // displacements and counts, on the low and the high side, along x and y
  for (std::size_t node = 0; node < grid.owned_size / grid.components; ++node)
    for (std::size_t side = 0; side < 4; ++side) {
      const std::size_t d = side / 2;
      if (std::abs(grid.nodes[node][d] - (side % 2 == 0 ? low : high)[d]) >
          1e-8 * (high[d] - low[d]))
        continue;
      sums[side] += grid.value(displacement, node)[d];
      sums[4 + side] += 1;
    }
  ranks::sum(sums);
  const double x = sums[0] / sums[4] - sums[1] / sums[5], y = sums[2] / sums[6] - sums[3] / sums[7];
  return {x, y, std::min(x, y), std::max(x, y)};
}

std::array<double, 4> Wall::closure(const Vector &displacement) const {
  if (nodes.empty()) return shortening(displacement);
  const Vector moved = everywhere(displacement);
  Vector closures;
  for (const Diameter &d : diameters) {
    const auto along = [&](const Spot &spot) {
      double sum = 0;
      for (const auto &[node, weight] : spot)
        sum += weight * dot({moved[3 * node], moved[3 * node + 1], 0}, d.direction);
      return sum;
    };
    const int ends = static_cast<int>(!d.ahead.empty()) + static_cast<int>(!d.behind.empty());
    closures.push_back(ends == 0 ? NAN : (along(d.behind) - along(d.ahead)) * 2 / ends);
  }
  const auto [least, most] = std::minmax_element(closures.begin() + 2, closures.end());
  return {closures[0], closures[1], *least, *most};
}

void Wall::tabulate(double time, const Vector &displacement, const Rock &rock,
                    const Vector &contact_pressure, Table &rows) const {
  Vector sums(6 * nodes.size());
  for (const Use &use : uses) {
    const Vector at_points = rock.stresses(use.cell);
    for (std::size_t i = 0; i < at_points.size(); ++i)
      sums[6 * use.node + i % 6] += grid.extrapolation[use.corner * grid.cell_size + i / 6] *
                                    at_points[i] / use_counts[use.node];
  }
  ranks::sum(sums);
  const Vector moved = everywhere(displacement), pressed = everywhere(contact_pressure);
  std::map<std::pair<double, double>, Vector> sorted; // along the hole, then around it
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    const Point3 &at = nodes[node], out = outward(node), around = {-out[1], out[0], 0};
    const auto inward = [&](const Vector &field) {
      return -dot({field[3 * node], field[3 * node + 1], 0}, out);
    };
    Voigt s;
    for (std::size_t i = 0; i < 6; ++i) s[i] = -sums[6 * node + i];
    sorted[{std::round(at[2] / (100 * rounding) + 0.123), angle_of(out)}] = {
        time,
        angle_of(out),
        at[0],
        at[1],
        at[2],
        inward(moved),
        dot(traction(s, out), out),
        dot(traction(s, around), around),
        s[2],
        traction(s, around)[2],
        inward(pressed)};
  }
  for (const auto &[place, row] : sorted) rows.add(row);
}
