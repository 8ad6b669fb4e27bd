// Newton's view of contact: the forces q are unknowns, and the law is q = Proj(q - r (gap, slip)) (Alart and Curnier).
//
// Where a point touches, that equation constrains its motion and leaves its force open. Adding ε δq to its
// linearisation lets δq be eliminated point by point, as a stiff spring. That slows Newton by a factor of about ε per
// iteration and does not change the answer: there is no penalty in the solution.
#include "contact/group.hpp"

namespace latin::LATIN_LEVEL {
namespace {

/// r, as a share of the body's stiffness at the point. It sways the path of Newton, not its goal.
constexpr double kSlipWeight = 1e-2;
constexpr double kRegularization = 1e-6;
// Whether a point touches is left to the sign of its force, and to its gap only when it has none. Weighing the gap as
// the slip is weighed would let go of a thin part's few supports as soon as a trial lifted them by a micron.
constexpr double kGapWeight = 1e-7;

/// The contact law at the present iterate.
struct Trial {
  Trial(const ContactView& contact, const Group& group, const StepsView& steps)
      : r(kSlipWeight * group.stiffness()),
        q(group.read(contact.state, LATIN_CONTACT_ROW_TRIAL)),
        increment(group.gather(steps.increments)),
        position(group.gather(steps.positions) + increment),
        tool(group.meet(0, position, &curvature)),
        pull(q - r * (increment - tool.motion)),
        friction(contact.friction),
        pushes(group.pushes(0, tool.normal)),
        law(project(kGapWeight, 1)) {}

  Coulomb project(double gapWeight, double slipWeight) const {
    // A point that rests on the tool to rounding touches it.
    const Lane gap = tool.gap - 1e-14 * sqrt(dot(position, position));
    return {friction, tool.normal, select(pushes, dot(q, tool.normal) - gapWeight * r * gap, Lane{}),
            q + slipWeight * (pull - q)};
  }

  Lane r;
  Point q, increment, position;
  Square<3> curvature;
  Encounter tool;
  Point pull;
  double friction;
  Mask pushes;
  Coulomb law;
};

void keep(const ContactView& contact, const Group& group, const Square<3>& stiffness, const Point& offset,
          double* residual) {
  for (int i = 0; i < 3; ++i) group.write(contact.linear, kStiffnessRows + 3 * i, stiffness[i]);
  group.write(contact.linear, kOffsetRows, offset);
  group.apply(offset, residual);
}

}  // namespace

void balanceContact(const ContactView& contact, const StepsView& steps, bool commit, LatinContactTally& tally) {
  for (int first = 0; first < contact.points; first += kWidth) {
    const Group group(contact, first);
    const Trial trial(contact, group, steps);
    const Point defect = trial.q - trial.project(1 / kSlipWeight, 1 / kSlipWeight).force;
    group.apply(commit ? trial.law.force : trial.q, steps.residuals);
    tally.mismatch += sum(dot(defect, defect), group.count);
    tally.norm += sum(dot(trial.q, trial.q), group.count);
    tally.pressing += sum(trial.law.pressure, group.count);

    if (commit) group.commit(trial.law, trial.tool, trial.increment - trial.tool.motion);
  }
}

void linearizeContact(const ContactView& contact, const StepsView& steps, double* residual) {
  const Square<3> I = Square<3>::diagonal(splat(1));
  for (int first = 0; first < contact.points; first += kWidth) {
    const Group group(contact, first);
    const Trial trial(contact, group, steps);
    const Coulomb& law = trial.law;
    const Point& n = trial.tool.normal;
    const Square<3>&K = trial.curvature, Kt = transpose(K), tangential = I - outer(n, n);

    // A slip that reverses has passed through sticking. Going straight to the other side would cycle.
    Lane& lastStatus = group.row(contact.linear, kStatusRow);
    const Mask reversed = (lastStatus == 2) & (dot(law.trial, trial.q) < 0);
    const Mask touches = law.pressure > 0;
    const Mask slips = contact.friction > 0 ? (law.share < 1) & ~reversed : touches;
    lastStatus = select(touches, select(slips, splat(2), splat(1)), Lane{});

    const Point m = (1 / law.size) * law.trial, direction = select(slips, n + contact.friction * m, n);
    const Square<3> cap = select(slips, law.share * (I - outer(m, m)), I);
    const Square<3> slipRate = group.turnAt(0) * transpose(group.turnAt(1));
    const Square<3> trialByMotion =
        -trial.r * (tangential * slipRate) - dot(n, trial.pull) * K - outer(n, Kt * trial.pull);
    const Square<3> byForce = outer(direction, n) + cap * tangential;
    const Square<3> byMotion = outer(direction, Kt * trial.q - trial.r * n) + law.pressure * K + cap * trialByMotion;
    const Point projected =
        select(slips, law.force, law.pressure * n + law.trial) - (trial.r * trial.tool.gap) * direction;

    const Square<3> release = inverse(Square<3>::diagonal(splat(1 + kRegularization)) - byForce);
    const Square<3> stiffness = select(touches, splat(-1) * (release * byMotion), Square<3>{});
    const Point offset = select(touches, release * (projected - trial.q), -1. * trial.q);
    keep(contact, group, stiffness, offset, residual);
  }
}

// A primal-dual interior-point step. The normal force p and a stand-in s for the gap stay positive, with p s = τ in the
// end; the friction force is μ p w, with w = -d/√(d² + ε²) for the slip d. Each point bounds its own p, s and w, so
// that one point that comes or goes does not hold up the step of all.
double smoothContact(const ContactView& contact, const StepsView& steps, double* residual, double tau, double force) {
  constexpr double kMostShrinking = 0.2;
  const Square<3> I = Square<3>::diagonal(splat(1));
  const double mu = contact.friction;
  double product = 0;
  for (int first = 0; first < contact.points; first += kWidth) {
    const Group group(contact, first);
    const Trial trial(contact, group, steps);
    const Point& n = trial.tool.normal;
    const Lane g = trial.tool.gap, pushed = dot(trial.q, n);
    Lane &p = group.row(contact.linear, kPressureRow), &s = group.row(contact.linear, kSlackRow);
    s = max(g, force > 0 ? tau / max(pushed, force) : kMostShrinking * s);
    p = max(pushed, force > 0 ? tau / s : kMostShrinking * max(p, tau / s));
    const Lane stiffest = trial.r / kRegularization;
    s = max(s, p / stiffest);
    product += sum(select(trial.pushes, p * abs(g), Lane{}), group.count);

    const Square<3> tangential = I - outer(n, n);
    const Point d = tangential * (trial.increment - trial.tool.motion), pull = tangential * trial.q;
    const Lane rounding = max(tau / (mu * p + kTiny), mu * p / stiffest),
               toUnit = 1 / sqrt(dot(d, d) + rounding * rounding + kTiny);
    const Point w = (1 / max(mu * p, sqrt(dot(pull, pull) + kTiny))) * pull, direction = n + mu * w;
    const Square<3> byNormal = outer(direction, (p / s) * n) + outer(n, (mu * p) * (transpose(trial.curvature) * w));
    const Square<3> bySlip = (mu * p * toUnit) * (tangential + outer(w, toUnit * d));
    const Point reached = p * n + ((tau - p * g) / s) * direction - (mu * p * toUnit) * d;
    keep(contact, group, select(trial.pushes, byNormal + bySlip - p * trial.curvature, Square<3>{}),
         select(trial.pushes, reached, Point{}) - trial.q, residual);
  }
  return product;
}

void correctContact(const ContactView& contact, const double* correction, double share) {
  for (int first = 0; first < contact.points; first += kWidth) {
    const Group group(contact, first);
    Square<3> stiffness;
    for (int i = 0; i < 3; ++i) stiffness[i] = group.read(contact.linear, kStiffnessRows + 3 * i);
    const Point change = group.read(contact.linear, kOffsetRows) - stiffness * group.gather(correction);
    const Point force = group.read(contact.state, LATIN_CONTACT_ROW_TRIAL) + share * change;
    group.write(contact.state, LATIN_CONTACT_ROW_TRIAL, force, contact.dimension);
  }
}

}  // namespace latin::LATIN_LEVEL
