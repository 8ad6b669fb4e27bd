// A law at one point, through the same code that elements use.
#include "laws/points.hpp"

namespace latin::LATIN_LEVEL {
namespace {

template <class Advance>
void atPoint(const LawView& law, const PointTask& task, const Advance& advance) {
  Scratch scratch(task.scratch);
  const Lane temperature = splat(task.temperature);
  Points<6> points(law, 1, &temperature, scratch);
  Tuple<6> input;
  for (int i = 0; i < 6; ++i) input[i] = splat(task.input[i]);
  for (int i = 0; i < points.stateSize(); ++i) points.state(0)[i] = splat(task.before[i]);
  advance(points, input);
  for (int i = 0; i < points.stateSize(); ++i) task.after[i] = points.state(0)[i][0];
}

void update(const LawView& law, const PointTask& task, double* tangent) {
  atPoint(law, task, [&](Points<6>& points, Tuple<6>& strain) {
    points.integrate(&strain, task.duration, 3, true);
    for (int i = 0; i < 36; ++i) tangent[i] = points.tangent(0)[i / 6][i % 6][0];
  });
}

void localStage(const LawView& law, const PointTask& task, double shear, double bulk, bool generic) {
  atPoint(law, task, [&](Points<6>& points, const Tuple<6>& target) {
    points.localStage({splat(2 * shear), splat(3 * bulk)}, &target, task.duration, generic);
  });
}

}  // namespace

extern const LawKernels lawKernels{stateSizeOf, update, localStage};

}  // namespace latin::LATIN_LEVEL
