#pragma once

#include "contact/shapes.hpp"

namespace latin::LATIN_LEVEL {

/// What a point sees of a tool at the end of a step.
struct Encounter : Proximity {
  Point motion;  ///< Of the tool's material at that place, over the step.
};

/// Coulomb's law as a projection: the normal force may only push, and the tangential force is capped.
struct Coulomb {
  LATIN_INLINE Coulomb(double friction, const Point& n, Lane push, const Point& pull)
      : pressure(max(push, 0)), trial(pull - dot(pull, n) * n), size(sqrt(dot(trial, trial) + kTiny)) {
    share = min(friction * pressure / size, 1);
    force = pressure * n + share * trial;
  }

  LATIN_INLINE Lane status() const { return select(pressure > 0, select(share < 1, splat(2), splat(1)), Lane{}); }

  Lane pressure;
  Point trial;  ///< The tangential force that sticking would take.
  Lane size, share;
  Point force;
};

/// One lane group of a contact's points.
class Group {
 public:
  /// With `rough`, the gap of a point that is far from a triangulated tool may be only an estimate.
  Group(const ContactView& contact, int first, bool rough = false)
      : count(contact.points - first < kWidth ? contact.points - first : kWidth), contact_(contact), first_(first) {
    memory_.rough = rough;
  }

  Lane& row(int index) const { return row(contact_.state, index); }
  Lane& row(double* array, int index) const { return *lanes(array + offset(index)); }
  std::ptrdiff_t offset(int row) const { return std::ptrdiff_t{row} * contact_.stride + first_; }

  Point read(const double* array, int index, int size = 3) const {
    Point value{};
    for (int i = 0; i < size; ++i) value[i] = *lanes(array + offset(index + i));
    return value;
  }
  void write(double* array, int index, const Point& value, int size = 3) const {
    for (int i = 0; i < size; ++i) row(array, index + i) = value[i];
  }

  /// Positive in the padding too.
  Lane stiffness() const {
    return select(row(LATIN_CONTACT_ROW_STIFFNESS) > 0, row(LATIN_CONTACT_ROW_STIFFNESS), splat(1));
  }

  Lane own() const {
    Lane flags{};
    for (int lane = 0; lane < count; ++lane) flags[lane] = 1;
    return flags;
  }

  Point gather(const double* vector) const {
    Point total{};
    for (int term = 0; term < contact_.terms; ++term) {
      const int32_t* nodes = contact_.nodes + offset(term);
      for (int i = 0; i < contact_.dimension; ++i) {
        Lane value;
        LATIN_FOR(lane, kWidth) value[lane] = vector[nodes[lane] * contact_.dimension + i];
        total[i] += load(contact_.weights + offset(term)) * value;
      }
    }
    return total;
  }

  /// Takes a force on the body off a residual.
  void apply(const Point& force, double* residual) const {
    for (int term = 0; term < contact_.terms; ++term) {
      const int32_t* nodes = contact_.nodes + offset(term);
      const Point share = load(contact_.weights + offset(term)) * force;
      for (int i = 0; i < contact_.dimension; ++i) {
        for (int lane = 0; lane < count; ++lane) residual[nodes[lane] * contact_.dimension + i] -= share[i][lane];
      }
    }
  }

  LATIN_INLINE Square<3> turnAt(int instant) const {
    const auto& turn = contact_.placements[instant].turn;
    return {pointAt(turn[0]), pointAt(turn[1]), pointAt(turn[2])};
  }

  bool present(int step) const { return contact_.placements[step + 1].present != 0; }

  /// Where the tool can push along n. A support that holds a point that way would take any force, and leave it open.
  Mask pushes(int step, const Point& n) const {
    const Point held = read(contact_.state, LATIN_CONTACT_ROW_HELD);
    return dot(held, Point{n[0] * n[0], n[1] * n[1], n[2] * n[2]}) < (present(step) ? 1 - 1e-6 : -1);
  }

  LATIN_INLINE Encounter meet(int step, const Point& x, Square<3>* curvature = nullptr) const {
    const Square<3> R = turnAt(step + 1);
    const Point local = transpose(R) * (x - pointAt(contact_.placements[step + 1].shift));
    const Proximity found = near(contact_.shape, local, curvature, memory_);
    if (curvature) *curvature = R * *curvature * transpose(R);
    const Point shift = pointAt(contact_.placements[step + 1].shift) - pointAt(contact_.placements[step].shift);
    return {{found.gap, R * found.normal}, (R - turnAt(step)) * local + shift};
  }

  /// Commits a step in which the points moved by `relative` against the tool.
  void commit(const Coulomb& law, const Proximity& tool, const Point& relative) const {
    const auto length = [&](const Point& v) {
      const Point tangential = v - dot(v, tool.normal) * tool.normal;
      return sqrt(dot(tangential, tangential));
    };
    const Lane slip = select(law.status() == 2, length(relative), Lane{});
    row(LATIN_CONTACT_ROW_DISSIPATION) +=
        0.5 * contact_.friction * (row(LATIN_CONTACT_ROW_NORMAL_FORCE) + law.pressure) * slip;
    row(LATIN_CONTACT_ROW_SLIP) += slip;
    row(LATIN_CONTACT_ROW_NORMAL_FORCE) = law.pressure;
    row(LATIN_CONTACT_ROW_GAP) = tool.gap;
    row(LATIN_CONTACT_ROW_STATUS) = law.status();
    write(contact_.state, LATIN_CONTACT_ROW_FORCE, law.force);
  }

  const int count;

 private:
  const ContactView& contact_;
  const int first_;
  mutable SearchMemory memory_;
};

}  // namespace latin::LATIN_LEVEL
