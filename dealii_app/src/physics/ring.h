// A thick elastic ring in plane strain, under a pressure that varies around its outer face.
//
// Pressure and inward deflection are each a sum of the waves 1, cos a, sin a, cos 2a, sin 2a, ...
// of the angle a, and each wave of pressure deflects the ring by the same wave (Michell, 1899). The
// first pair has a net force, which moves the ring as a whole and is no business of this class.
#pragma once

#include "input/settings.h"

#include <deal.II/lac/vector.h>

namespace borehole {

class Ring {
public:
  Ring(const CasingSettings &pipe, double outer_radius, unsigned highest_order);

  unsigned n_waves() const { return 2 * orders.size() - 1; }
  static unsigned order_of(unsigned wave) { return (wave + 1) / 2; }

  // Writes the value of each wave in a direction.
  void waves_at(double cosine, double sine, double *values) const;

  // The deflection for a unit of a wave's pressure.
  double compliance(unsigned wave) const { return orders[order_of(wave)].compliance; }

  // How far a pressure inside moves the outer face outwards.
  double swelling(double inside) const;

  // For the size of each wave of pressure: the largest von Mises stress,
  double largest_stress(const Vector<double> &pressure, double inside) const;
  // and the difference between the longest and the shortest diameter, over their mean.
  double ovality(const Vector<double> &pressure) const;

  // The even pressure under which a free ring buckles.
  double buckling_pressure() const;

  double radius() const { return outer; }

private:
  // The response to a unit of pressure.
  struct Order {
    double compliance, inner_hoop, outer_hoop;
  };
  Order even_response() const;
  Order bending_response(unsigned order) const;

  double outer, inner, young, poisson;
  std::vector<Order> orders;
};

} // namespace borehole
