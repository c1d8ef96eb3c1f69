// The wall of the hole: its closure and its stresses. Every rank holds its few nodes.
#pragma once

#include "output/results.h"
#include "physics/rock.h"

class Wall {
public:
  Wall(const Settings &settings, const Grid &mesh);

  // Collective. Along x, along y, the least and the most. Without a wall, those of the whole model.
  std::array<double, 4> closure(const Vector &displacement) const;

  // Collective. Adds a row for each node.
  void tabulate(double time, const Vector &displacement, const Rock &rock,
                const Vector &contact_pressure, Table &rows) const;

  Point3 centre{}, low{}, high{}; // the latter two bound the whole model
  double radius = 0;              // the furthest node's distance from the axis

private:
  void require_one_hole(const std::vector<const LoadedFace *> &faces) const;
  // A point of the wall, as a weighted sum of nodes. Empty where a ray leaves a half model.
  using Spot = std::vector<std::pair<std::size_t, double>>;
  struct Diameter {
    Point3 direction;
    Spot ahead, behind;
  };

  void gather_nodes(const std::vector<const LoadedFace *> &faces);
  void find_diameters();
  Spot hit(double z, const Point3 &direction) const;
  std::size_t find(const Point3 &position) const; // nodes.size() if there is none
  Point3 outward(std::size_t node) const;
  Vector everywhere(const Vector &field) const;
  std::array<double, 4> shortening(const Vector &displacement) const;

  const Grid &grid;
  double rounding = 0;
  std::vector<Point3> nodes;
  std::multimap<double, std::size_t> by_projection;
  std::vector<std::array<std::size_t, 3>> facets; // triangles, or segments with their end repeated
  struct Use {
    std::size_t node, cell, corner;
  };
  std::vector<Use> uses;           // by this rank's cells
  Vector use_counts;               // over all ranks
  std::vector<Diameter> diameters; // along x, along y, then through each node
};
