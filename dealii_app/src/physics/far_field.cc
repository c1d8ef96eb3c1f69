#include "physics/far_field.h"

#include "common/text.h"

namespace borehole {
namespace {

constexpr double for_ever = 1e100;
constexpr double at_rest =
    1e-8; // a stress that relaxes by a smaller share lies on the yield surface

struct Excess {
  double share = 0; // by which the stress relaxes when nothing moves
  Stress stress;
};

Excess worst_excess(Rock &rock, unsigned region) {
  const std::array<SymmetricTensor<2, 3>, Rock::max_block_points> still{};
  std::array<Stress, Rock::max_block_points> relaxed;
  std::vector<Stress> initial(rock.n_points());
  rock.scan(region, "Stress", [&](std::size_t point, const double *values) {
    initial[point] = shale::to_stress(values);
  });
  Excess worst;
  for (const Rock::Block &block : rock.blocks) {
    if (block.region != region) continue;
    const std::size_t first = block.first_cell * rock.points_per_cell,
                      count = block.end_cell * rock.points_per_cell - first;
    const auto [state, at] = rock.points_of(block.first_cell);
    const bool solved =
        state.try_update<3>(at, {still.data(), count}, for_ever, {relaxed.data(), count});
    for (std::size_t i = 0; i < count; ++i) {
      const Stress &stress = initial[first + i];
      const double share = solved ? (relaxed[i] - stress).norm() /
                                        (stress.norm() + std::numeric_limits<double>::min())
                                  : 1;
      if (share > worst.share) worst = {share, stress};
    }
  }
  rock.revert();
  return worst;
}

std::string advice_for(const shale::Material &material, const Stress &stress,
                       const DisplayUnit &unit) {
  constexpr double rounded_up = 1.0005; // so that the four digits that are shown are enough
  std::string advice;
  for (const auto &[layer, needed] : normally_consolidated(material, stress))
    advice += formatted(" In '%s', set 'Overconsolidation ratio' to 1 or more, or "
                        "'Preconsolidation pressure' to %s or more.",
                        layer.c_str(), unit(rounded_up * needed).c_str());
  return advice.empty() ? " Raise the strength, or check the stresses and the pore pressure."
                        : advice;
}

} // namespace

std::map<std::string, double> normally_consolidated(const shale::Material &material,
                                                    const Stress &stress) {
  std::map<std::string, double> pressures;
  for (const shale::Material::Variable &variable : material.variables()) {
    if (variable.about->name != std::string("Preconsolidation pressure")) continue;
    try {
      shale::State point(material.with(variable.section + "/Overconsolidation ratio", 1), 1);
      point.initialize(0, stress, vector3(0, 0, 1));
      pressures[variable.section] = point.get(variable.name(), 0, 1)[0];
    } catch (const shale::Error &) {
      continue; // a user's law has no such ratio, and under tension no pc is enough
    }
  }
  return pressures;
}

std::string far_field_warning(Rock &rock, MPI_Comm ranks) {
  const Settings &settings = rock.settings;
  for (unsigned index = 0; index < settings.regions.size(); ++index) {
    const Region &region = settings.regions[index];
    const Excess worst = worst_excess(rock, index);
    const double overall = MPI::max(worst.share, ranks);
    if (overall < at_rest) continue;
    return "the in-situ stress lies outside the yield surface" +
           (region.name.empty() ? "" : " of '" + region.name + "'") +
           ", so the far field would creep with no hole in it." +
           first_message(worst.share == overall
                             ? advice_for(region.material, worst.stress, settings.output.stress)
                             : "",
                         ranks);
  }
  return "";
}

} // namespace borehole
