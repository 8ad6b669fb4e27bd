// LATIN at the contact points.
//
// The global stage's force is q = z - k Δu, with the search direction k; a window stores z/√k. The local stage finds
// the force q̂ and the motion e that obey the contact law, with q̂ - q = k (e - Δu).
#include "contact/group.hpp"

namespace latin::LATIN_LEVEL {

void sweepContact(const ContactView& contact, const StepsView& steps, const double* values, float* updates,
                  double relaxation, LatinContactTally& tally) {
  const int D = contact.dimension;
  for (int first = 0; first < contact.points; first += kWidth) {
    const Group group(contact, first, updates != nullptr);
    const Lane k = group.stiffness(), compliance = 1 / k, root = sqrt(k), toValue = group.own() / root;
    // Each point marches along its own path. Restarting every step from the global stage's would diverge.
    Point position = group.gather(steps.positions) + group.read(contact.state, LATIN_CONTACT_ROW_DRIFT);
    Lane mismatch{}, norm{}, closest = splat(kHuge);

    for (int step = 0; step < steps.count; ++step) {
      const Point increment = group.gather(steps.increments + step * steps.size);
      const Point q = root * group.read(values, step * D, D) - k * increment, unloaded = increment - compliance * q;
      Point e = increment;
      Encounter tool;
      const auto project = [&] {
        tool = group.meet(step, position + e);
        const Lane push =
            select(group.pushes(step, tool.normal), -k * (tool.gap + dot(unloaded - e, tool.normal)), Lane{});
        const Coulomb law(contact.friction, tool.normal, push, k * (tool.motion - unloaded));
        e = unloaded + compliance * law.force;
        return law;
      };
      // The second pass takes the normal at the end position, without which the answer would depend on k.
      Coulomb law = project();
      if (any(law.pressure > 0)) law = project();

      const Point difference = law.force - q;
      group.apply(q + 2 * relaxation * difference, steps.residuals + step * steps.size);
      mismatch += compliance * dot(difference, difference);
      norm += compliance * dot(law.force, law.force);
      if (group.present(step)) closest = min(closest, select(law.pressure > 0, Lane{}, max(tool.gap, 0)));
      if (updates) {
        for (int i = 0; i < D; ++i)
          store(updates + group.offset(step * D + i), 2 * relaxation * toValue * difference[i]);
      } else {
        const Point reached = group.gather(steps.positions) + increment;
        group.commit(law, {group.meet(step, reached).gap, tool.normal}, e - tool.motion);
        group.write(contact.state, LATIN_CONTACT_ROW_DRIFT, position + e - reached);
      }
      position = position + e;
    }
    if (updates) group.row(LATIN_CONTACT_ROW_CLOSEST) = closest;
    tally.mismatch += sum(mismatch, group.count);
    tally.norm += sum(norm, group.count);
  }
}

void convertContact(const ContactView& contact, const StepsView& steps, double* values, LatinConversion conversion) {
  const int D = contact.dimension;
  for (int first = 0; first < contact.points; first += kWidth) {
    const Group group(contact, first);
    const Lane k = group.stiffness(), root = sqrt(k);
    for (int step = 0; step < steps.count; ++step) {
      const Point spring = k * group.gather(steps.increments + step * steps.size);
      Point value = group.read(values, step * D, D);
      if (conversion == LATIN_CONVERSION_TO_FORCES) {
        value = root * value - spring;
      } else if (conversion == LATIN_CONVERSION_FROM_FORCES) {
        value = (1 / root) * (value + spring);
      } else {
        value = group.read(contact.state, LATIN_CONTACT_ROW_FORCE);
      }
      group.write(values, step * D, group.own() * value, D);
    }
  }
}

}  // namespace latin::LATIN_LEVEL
