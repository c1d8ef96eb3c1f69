#include "physics/ring.h"

#include <deal.II/lac/full_matrix.h>

namespace borehole {
namespace {

constexpr unsigned sampled_angles = 360;

} // namespace

Ring::Ring(const CasingSettings &pipe, double outer_radius, unsigned highest_order)
    : outer(outer_radius), inner(std::max(outer - pipe.thickness, 0.0)), young(pipe.young_modulus),
      poisson(pipe.poisson_ratio), orders{even_response(), {0, 0, 0}} {
  AssertThrow(inner < outer, ExcMessage("a ring must have a thickness"));
  for (unsigned order = 2; order <= highest_order; ++order)
    orders.push_back(bending_response(order));
}

// Lame's solution.
Ring::Order Ring::even_response() const {
  const double a2 = inner * inner, b2 = outer * outer;
  return {(1 + poisson) * outer * ((1 - 2 * poisson) * b2 + a2) / (young * (b2 - a2)),
          inner > 0 ? -2 * b2 / (b2 - a2) : 0, -(b2 + a2) / (b2 - a2)};
}

// Airy's function is cos(n a) times a sum of the powers 2 + n, 2 - n, n and -n of the radius, which
// here counts in outer radii. Their sizes follow from the tractions on both faces.
Ring::Order Ring::bending_response(unsigned order) const {
  // Those equations lose their digits in a thinner ring, which is scaled from this one as a beam.
  constexpr double thinnest = 1e-3, least_bore = 1e-3;
  const double n = order, bore = std::clamp(inner / outer, least_bore, 1 - thinnest);
  const double thinner = std::max(thinnest * outer / (outer - inner), 1.0);
  const std::array<double, 4> powers = {2 + n, 2 - n, n, -n};
  const auto size_at = [&](double r, double m) { // at most 1 in the ring
    return std::pow(m > 0 ? r : r / bore, m - 2);
  };
  FullMatrix<double> tractions(4); // radial and shear, outside and inside
  for (unsigned j = 0; j < 4; ++j)
    for (const unsigned face : {0, 1}) {
      const double m = powers[j], size = size_at(face == 0 ? 1 : bore, m);
      tractions(2 * face, j) = (m - n * n) * size;
      tractions(2 * face + 1, j) = n * (m - 1) * size;
    }
  tractions.gauss_jordan(); // its first column now answers a radial tension outside

  const double kolosov = 3 - 4 * poisson;
  const std::array<double, 4> outward = {kolosov - n - 1, kolosov + n - 1, -n, n}; // times 2G
  Order response{};
  for (unsigned j = 0; j < 4; ++j) {
    const double m = powers[j], amount = -tractions(j, 0);
    response.compliance -=
        amount * outward[j] * size_at(1, m) * outer * (1 + poisson) / young * std::pow(thinner, 3);
    response.outer_hoop += amount * m * (m - 1) * size_at(1, m) * thinner * thinner;
    if (inner > 0)
      response.inner_hoop += amount * m * (m - 1) * size_at(bore, m) * thinner * thinner;
  }
  return response;
}

void Ring::waves_at(double cosine, double sine, double *values) const {
  values[0] = 1;
  std::complex<double> wave = 1;
  for (std::size_t order = 1; order < orders.size(); ++order) {
    wave = {wave.real() * cosine - wave.imag() * sine, wave.real() * sine + wave.imag() * cosine};
    values[2 * order - 1] = wave.real();
    values[2 * order] = wave.imag();
  }
}

double Ring::swelling(double inside) const {
  return 2 * (1 - poisson * poisson) * inner * inner * outer * inside /
         (young * (outer * outer - inner * inner));
}

// It lies on one of the two faces.
double Ring::largest_stress(const Vector<double> &pressure, double inside) const {
  const auto von_mises = [&](double radial, double hoop) {
    const double axial = poisson * (radial + hoop);
    return std::hypot(radial - hoop, hoop - axial, axial - radial) / std::sqrt(2);
  };
  const double a2 = inner * inner, b2 = outer * outer;
  if (inner == 0) inside = 0;
  std::vector<double> waves(n_waves());
  double largest = 0;
  for (unsigned i = 0; i < sampled_angles; ++i) {
    const double angle = 2 * numbers::PI * i / sampled_angles;
    waves_at(std::cos(angle), std::sin(angle), waves.data());
    double outside = 0, inner_hoop = inside * (b2 + a2) / (b2 - a2),
           outer_hoop = inside * 2 * a2 / (b2 - a2);
    for (unsigned wave = 0; wave < waves.size(); ++wave) {
      const double part = pressure(wave) * waves[wave];
      outside += part;
      inner_hoop += part * orders[order_of(wave)].inner_hoop;
      outer_hoop += part * orders[order_of(wave)].outer_hoop;
    }
    largest = std::max({largest, von_mises(-inside, inner_hoop), von_mises(-outside, outer_hoop)});
  }
  return largest;
}

double Ring::ovality(const Vector<double> &pressure) const {
  std::vector<double> waves(n_waves());
  double least = HUGE_VAL, most = -HUGE_VAL;
  for (unsigned i = 0; i < sampled_angles / 2; ++i) {
    const double angle = 2 * numbers::PI * i / sampled_angles;
    waves_at(std::cos(angle), std::sin(angle), waves.data());
    double shortening = 0; // odd orders move both ends of a diameter the same way
    for (unsigned wave = 1; wave < waves.size(); ++wave)
      if (order_of(wave) % 2 == 0)
        shortening += 2 * compliance(wave) * pressure(wave) * waves[wave];
    least = std::min(least, shortening);
    most = std::max(most, shortening);
  }
  return (most - least) / (2 * outer);
}

double Ring::buckling_pressure() const {
  return 2 * young / (1 - poisson * poisson) * std::pow((outer - inner) / (outer + inner), 3);
}

} // namespace borehole
