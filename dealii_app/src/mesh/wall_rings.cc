#include "mesh/wall_rings.h"

namespace borehole {
namespace {

constexpr unsigned rays = 720;
constexpr double spacing = 360.0 / rays;
constexpr unsigned most_rings = 33;

// Those of the wall's own sections, or an even choice of them.
std::vector<double> ring_heights(const Wall &wall) {
  std::vector<double> all, chosen;
  for (std::size_t node = 0; node < wall.nodes.size(); ++node)
    if (node == 0 || wall.nodes[node].section != wall.nodes[node - 1].section)
      all.push_back(wall.places[node][2]);
  if (all.size() <= most_rings) return all;
  for (std::size_t i = 0; i < most_rings; ++i)
    chosen.push_back(all[i * (all.size() - 1) / (most_rings - 1)]);
  return chosen;
}

std::vector<double> sampled(const std::vector<Wall::Spot> &ring,
                            const std::vector<double> &values) {
  std::vector<double> samples(ring.size());
  for (std::size_t i = 0; i < ring.size(); ++i)
    for (const auto &[node, weight] : ring[i]) samples[i] += weight * values[node];
  return samples;
}

} // namespace

WallRings::WallRings(const Wall &wall) {
  const auto misses = [](const Wall::Spot &spot) { return spot.empty(); };
  for (const double height : ring_heights(wall)) {
    Ring ring;
    for (unsigned ray = 0; ray < rays; ++ray) {
      const double angle = 2 * numbers::PI * ray / rays;
      ring.push_back(wall.hit(height, vector3(std::cos(angle), std::sin(angle), 0)));
    }
    const auto gap = std::find_if(ring.begin(), ring.end(), misses);
    if (gap != ring.end()) { // go along the part that there is, and back
      std::rotate(ring.begin(), gap, ring.end());
      ring.erase(std::remove_if(ring.begin(), ring.end(), misses), ring.end());
      const Ring there = ring;
      if (there.size() > 2) ring.insert(ring.end(), there.rbegin() + 1, there.rend() - 1);
    }
    if (!ring.empty()) rings.push_back(ring);
  }
}

double WallRings::widest_positive_arc(const std::vector<double> &values) const {
  std::size_t widest = 0;
  for (const Ring &ring : rings) {
    const std::vector<double> samples = sampled(ring, values);
    std::size_t run = 0;
    for (std::size_t i = 0; i < 2 * samples.size(); ++i) { // twice, for an arc across the start
      run = samples[i % samples.size()] > 0 ? run + 1 : 0;
      widest = std::max(widest, run >= samples.size() ? rays : run);
    }
  }
  return spacing * static_cast<double>(widest);
}

double WallRings::level_kept_over(double width, const std::vector<double> &values) const {
  const auto reach = static_cast<std::size_t>(std::lround(width / spacing));
  if (reach == 0) return *std::max_element(values.begin(), values.end());
  double level = -HUGE_VAL;
  for (const Ring &ring : rings) {
    const std::vector<double> samples = sampled(ring, values);
    for (std::size_t first = 0; first < samples.size(); ++first) {
      double least = HUGE_VAL;
      for (std::size_t i = 0; i <= reach && least > level; ++i)
        least = std::min(least, samples[(first + i) % samples.size()]);
      level = std::max(level, least);
    }
  }
  return level;
}

} // namespace borehole
