#include "solve/unlocking.h"

#include "physics/layers.h"

namespace borehole {

bool Unlocking::is_needed(const Settings &settings) {
  return settings.mesh.element == Element::linear && !settings.mesh.has_simplices() &&
         !settings.has_large_strains && is_nearly_incompressible(settings);
}

Settings Unlocking::with_b_bar(Settings input) {
  input.mesh.element = Element::b_bar;
  return input;
}

Field Unlocking::displacement() {
  constexpr double reduction = 1e-5;
  const Layout &layout = locked.layout;
  const auto change_of_stress = [&](std::size_t point) {
    return locked.rock.stress(point) - settings.ground.effective_stress(layout.points[point]);
  };
  // The forces that only the spurious pressures within the cells carry.
  Fields unbalanced = layout.zero_fields(), correction = unbalanced;
  Field &forces = unbalanced.block(displacement_block);
  forces = locked.momentum->forces_of(change_of_stress);
  forces -= relaxed.momentum->forces_of(change_of_stress);
  relaxed.casing.touch_as(locked.casing.contacts());
  relaxed.casing.apply_tangent(layout.zero_displacement(), forces);

  Field result = locked.displacement();
  if (unbalanced.l2_norm() > 0 && solver.solve(unbalanced, reduction, correction))
    result += correction.block(displacement_block);
  return result;
}

} // namespace borehole
