#include "physics/casing.h"

#include "mesh/discretization.h"
#include "physics/loads.h"

#include <deal.II/lac/trilinos_sparse_matrix.h>

namespace borehole {
namespace {

// What holds the pipe until the rock does, in N/m for each metre of it. It is next to nothing: a
// pipe that resists dents the clay where it first touches, and that dent, whose depth depends on
// the mesh, would then set the least contact pressure.
constexpr double centralisers = 1e3;

// Of the rock's modulus over the nodes' spacing. The springs then give about as much as the wall,
// and so foresee which nodes will touch. With far stiffer ones Newton's method goes round in
// circles.
constexpr double spring_share = 0.2;

// Shorter waves hardly deflect a pipe.
constexpr unsigned highest_order = 24;

// A pipe that is set later fits if it overlaps the wall by less than this share of its radius.
constexpr double tolerated_overlap = 1e-3;

// A gap or an overlap below this share of the hole's radius is only the solver's rounding.
constexpr double gap_rounding = 1e-11;

} // namespace

template <int dim>
Casing::Casing(const Settings &input, const Discretization<dim> &discretization,
               const Wall &hole_wall, const Rock &rock)
    : settings(input), layout(discretization), wall(hole_wall) {
  now.displacements.resize(wall.nodes.size());
  if (!settings.casing) return;
  AssertThrow(wall.hole.is_round && wall.hole.axes[2][2] == 1,
              ExcMessage("the pipe needs a round hole along z"));
  // A node's area is the force that a unit of pressure puts on it.
  const std::vector<Vector3> areas = wall.values_of(
      boundary_forces(discretization, wall_boundary,
                      [](const Vector3 & /*position*/, const Vector3 &normal) { return normal; }));
  for (std::size_t node = 0; node < wall.nodes.size(); ++node) {
    const double area = -areas[node] * wall.outward(node);
    if (!(area > 0)) continue; // it is held, or is the copy of a periodic end
    if (now.sections.empty() ||
        wall.nodes[now.sections.back()[0].node].section != wall.nodes[node].section)
      now.sections.emplace_back();
    now.sections.back().push_back({node, area, -wall.outward(node), wall.radius});
  }
  const double spacing =
      2 * numbers::PI * wall.radius / static_cast<double>(now.sections.at(0).size());
  spring_per_area = spring_share * rock.stiffness_bound()[0][0][0][0] / spacing;
  if (!settings.casing->setting_time) set(std::vector(wall.nodes.size(), settings.casing->gap));
}

// Returns how far the node has come towards the axis.
double Casing::locate(Contact &contact, const Vector3 &displacement) const {
  if (!settings.has_large_strains) return displacement * contact.inward;
  const Vector3 start = wall.hole.radial(wall.nodes[contact.node].position),
                moved = start + wall.hole.across(displacement);
  contact.distance = moved.norm();
  contact.inward = -moved / contact.distance;
  return start.norm() - contact.distance;
}

void Casing::set(std::vector<double> saved_clearances) {
  AssertThrow(saved_clearances.size() == wall.nodes.size(),
              ExcDimensionMismatch(saved_clearances.size(), wall.nodes.size()));
  clearance = std::move(saved_clearances);
  now.rings.clear();
  for (const Section &section : now.sections) {
    Vector<double> springs(section.size());
    double area = 0, radius = wall.radius;
    for (std::size_t i = 0; i < section.size(); ++i) {
      springs(i) = spring_per_area * section[i].area;
      area += section[i].area;
      radius -= clearance[section[i].node] / static_cast<double>(section.size());
    }
    const double length = area / (2 * numbers::PI * wall.radius);
    // More waves than the cells can show would take an even pressure for an uneven one.
    const unsigned cells = section.size() / settings.mesh.degree();
    now.rings.emplace_back(Ring(*settings.casing, radius, std::min(highest_order, (cells - 1) / 2)),
                           settings.has_large_strains ? area * radius / wall.radius : area,
                           centralisers * length, springs);
  }
}

bool Casing::set(const Field &displacement) {
  now.displacements = wall.values_of(displacement);
  std::vector<double> gaps(wall.nodes.size(), settings.casing->gap);
  for (Section &section : now.sections)
    for (Contact &contact : section) {
      if (settings.casing->is_cast)
        gaps[contact.node] += locate(contact, now.displacements[contact.node]);
      if (gaps[contact.node] >= wall.radius) return false;
    }
  // A trial with no force from the rock lets the pipe move aside as far as it can.
  set(gaps);
  now.inside = 0;
  solve(std::vector<Vector3>(wall.nodes.size()));
  bool fits = true;
  for (std::size_t s = 0; s < now.sections.size(); ++s)
    for (Contact &contact : now.sections[s]) {
      const double overlap = contact.penetration - now.rings[s].shift() * contact.inward;
      fits = fits && overlap < tolerated_overlap * now.rings[s].ring.radius();
    }
  now.rings.clear();
  clearance.clear();
  if (fits) set(gaps); // afresh, as nothing is in balance with it yet
  return fits;
}

void Casing::aim_at(double time) {
  if (settings.casing && settings.casing->inside)
    now.inside = settings.casing->inside->pressure.at(time) - settings.mud.pressure.at(time);
}

// For the rock's forces at the wall's nodes. True if any node changed its mind.
bool Casing::solve(const std::vector<Vector3> &unbalanced) {
  bool changed = false;
  for (std::size_t s = 0; s < now.sections.size(); ++s) {
    RingContact &pipe = now.rings[s];
    const Vector<double> before = pipe.forces;
    Vector<double> overlaps(before.size());
    for (unsigned i = 0; i < overlaps.size(); ++i) {
      Contact &c = now.sections[s][i];
      c.penetration = locate(c, now.displacements[c.node]) - clearance[c.node];
      c.penetration += pipe.ring.swelling(now.inside) - settings.casing->offset * c.inward;
      c.force = unbalanced[c.node] * c.inward;
      overlaps(i) = c.penetration + c.force / pipe.springs(i);
      pipe.place(i, -c.inward);
    }
    if (!std::isfinite(overlaps.l1_norm())) continue; // the caller will see that in the residual
    pipe.solve(overlaps);
    for (unsigned i = 0; i < overlaps.size(); ++i) {
      Contact &c = now.sections[s][i];
      const double rounding = gap_rounding * wall.radius;
      changed = changed || (before(i) > 0) != (pipe.forces(i) > 0);
      c.touches = pipe.forces(i) > 0 || pipe.deflections(i) - c.penetration < rounding;
      c.force = pipe.forces(i) > rounding * pipe.springs(i) ? std::max(c.force, 0.0) : 0;
    }
  }
  return changed;
}

// The pipe lies along z, and so pushes along x and y alone. Only the node's owner adds the force.
void Casing::add_force(const Vector3 &force, std::size_t node, Field &forces) const {
  const types::global_dof_index first = wall.nodes[node].first_unknown;
  for (unsigned c = 0; c < 2 && forces.in_local_range(first); ++c) forces(first + c) += force[c];
}

bool Casing::react(const Field &displacement, const Field &increment, Field &residual) {
  if (!is_set()) return false;
  now.displacements = wall.values_of(displacement);
  const std::vector<Vector3> steps = wall.values_of(increment);
  for (std::size_t node = 0; node < steps.size(); ++node) now.displacements[node] += steps[node];
  const bool changed = solve(wall.values_of(residual));
  for (std::size_t s = 0; s < now.sections.size(); ++s)
    for (unsigned i = 0; i < now.sections[s].size(); ++i)
      add_force(-now.rings[s].forces(i) * now.sections[s][i].inward, now.sections[s][i].node,
                residual);
  return changed;
}

// With large strains, the push on a node turns as the node slides round the pipe.
double Casing::sideways_stiffness(const Contact &contact) const {
  return settings.has_large_strains ? -contact.force / contact.distance : 0;
}

// `forces` comes in as the rock's own product, which lowers the force in each spring's overlap.
void Casing::apply_tangent(const Field &displacement, Field &forces) const {
  if (contact_fraction() == 0) return;
  const std::vector<Vector3> moves = wall.values_of(displacement), rock = wall.values_of(forces);
  for (std::size_t s = 0; s < now.sections.size(); ++s) {
    const Section &section = now.sections[s];
    if (now.rings[s].forces.all_zero()) continue;
    Vector<double> overlaps(section.size());
    for (unsigned i = 0; i < section.size(); ++i)
      overlaps(i) = (moves[section[i].node] - rock[section[i].node] / now.rings[s].springs(i)) *
                    section[i].inward;
    const Vector<double> pushes = now.rings[s].force_changes(overlaps);
    for (unsigned i = 0; i < section.size(); ++i) {
      const Contact &c = section[i];
      const Vector3 slide = moves[c.node] - (moves[c.node] * c.inward) * c.inward;
      add_force(pushes(i) * c.inward + sideways_stiffness(c) * slide, c.node, forces);
    }
  }
}

Layout::Groups Casing::coupled_unknowns() const {
  Layout::Groups groups;
  for (const Section &section : now.sections) {
    auto &group = groups.emplace_back();
    for (const Contact &contact : section)
      for (unsigned c = 0; c < 2; ++c) group.push_back(wall.nodes[contact.node].first_unknown + c);
  }
  return groups;
}

// A group holds the x and y unknowns of its section's nodes, so entry k belongs to node k / 2.
void Casing::assemble_tangent(TrilinosWrappers::SparseMatrix &matrix) const {
  if (contact_fraction() == 0) return;
  const Layout::Groups groups = coupled_unknowns();
  for (std::size_t s = 0; s < now.sections.size(); ++s)
    for (std::size_t i = 0; i < now.sections[s].size(); ++i) {
      const Contact &own = now.sections[s][i];
      if (now.rings[s].forces(i) == 0 || !layout.partitioner->in_local_range(groups[s][2 * i]))
        continue;
      Vector<double> unit_overlap(now.sections[s].size());
      unit_overlap(i) = 1;
      const Vector<double> pushes = now.rings[s].force_changes(unit_overlap); // they are symmetric
      const Vector3 around = vector3(-own.inward[1], own.inward[0], 0);
      for (unsigned c = 0; c < 2; ++c) {
        std::vector<double> row(groups[s].size());
        for (unsigned k = 0; k < row.size(); ++k)
          row[k] = own.inward[c] * pushes(k / 2) * now.sections[s][k / 2].inward[k % 2];
        for (unsigned d = 0; d < 2; ++d)
          row[2 * i + d] += sideways_stiffness(own) * around[c] * around[d];
        matrix.add(groups[s][2 * i + c], groups[s], row);
      }
    }
  matrix.compress(VectorOperation::add);
}

double Casing::Contacts::fraction() const {
  double free = 0, touching = 0;
  for (std::size_t s = 0; s < rings.size(); ++s) // there are none until the pipe is set
    for (const Contact &contact : sections[s]) (contact.touches ? touching : free) += contact.area;
  return touching > 0 ? touching / (free + touching) : 0;
}

double Casing::Contacts::mean_pressure() const {
  double force = 0, area = 0;
  for (const Section &section : sections)
    for (const Contact &contact : section) {
      force += contact.force;
      area += contact.area;
    }
  return force > 0 ? force / area : 0;
}

// A node keeps touching, or clear: its force changes by half at most.
void Casing::Contacts::correct(double share, const Contacts &fine, const Contacts &rough) {
  AssertThrow(fine.rings.size() == rings.size() && rough.rings.size() == rings.size(),
              ExcMessage("a pipe cannot be set within a step"));
  for (std::size_t s = 0; s < rings.size(); ++s)
    for (unsigned i = 0; i < sections[s].size(); ++i) {
      Contact &own = sections[s][i];
      const Contact &a = fine.sections[s][i], &b = rough.sections[s][i];
      const double change = std::clamp(share * (a.force - b.force), -own.force / 2, own.force / 2);
      own.penetration += share * (a.penetration - b.penetration);
      rings[s].deflections(i) +=
          share * (fine.rings[s].deflections(i) - rough.rings[s].deflections(i));
      own.force += change;
      if (own.force > 0) rings[s].forces(i) = own.force;
    }
}

// At each node of the wall.
std::vector<double> Casing::contact_areas() const {
  std::vector<double> areas(wall.nodes.size());
  for (const Section &section : now.sections)
    for (const Contact &contact : section) areas[contact.node] = contact.area;
  if (!settings.has_large_strains) return areas;
  const std::vector<Tensor<2, 3>> gradients = wall.surface_gradients(now.displacements);
  for (std::size_t node = 0; node < areas.size(); ++node)
    areas[node] *= deformed_area(gradients[node], wall.nodes[node].normal).norm();
  return areas;
}

std::vector<double> Casing::pressures() const {
  std::vector<double> pressures(wall.nodes.size());
  if (contact_fraction() == 0) return pressures;
  // As a vector field, so that the constraints carry it to a periodic end.
  const std::vector<double> areas = contact_areas();
  Field tractions = layout.zero_displacement();
  for (const Section &section : now.sections)
    for (const Contact &c : section)
      add_force(c.force / areas[c.node] * c.inward, c.node, tractions);
  layout.constraints.distribute(tractions);
  const std::vector<Vector3> at_wall = wall.values_of(tractions);
  std::transform(at_wall.begin(), at_wall.end(), pressures.begin(),
                 [](const Vector3 &traction) { return traction.norm(); });
  return pressures;
}

Casing::Measures Casing::measure() const {
  if (!is_set()) return {};
  Measures worst{HUGE_VAL, 0, 0, 0,
                 settings.casing->offset + now.rings[now.rings.size() / 2].shift()};
  const std::vector<double> areas = contact_areas();
  for (std::size_t s = 0; s < now.sections.size(); ++s) {
    const RingContact &pipe = now.rings[s];
    bool is_loaded = false;
    for (unsigned i = 0; i < now.sections[s].size(); ++i) {
      const Contact &c = now.sections[s][i];
      is_loaded = is_loaded || c.force > 0;
      worst.least_pressure = std::min(worst.least_pressure, c.force / areas[c.node]);
      if (!c.touches)
        worst.widest_gap = std::max(worst.widest_gap, pipe.deflections(i) - c.penetration);
    }
    const Vector<double> pressure =
        is_loaded ? pipe.pressure_waves() : Vector<double>(pipe.ring.n_waves());
    worst.stress = std::max(worst.stress, pipe.ring.largest_stress(pressure, now.inside));
    worst.ovality = std::max(worst.ovality, pipe.ring.ovality(pressure));
  }
  return worst;
}

template Casing::Casing(const Settings &, const Discretization<2> &, const Wall &, const Rock &);
template Casing::Casing(const Settings &, const Discretization<3> &, const Wall &, const Rock &);

} // namespace borehole
