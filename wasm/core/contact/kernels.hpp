#pragma once

#include <cstdint>

#include "abi.h"
#include "support/steps.hpp"

namespace latin {

class TriangleTree;
constexpr int kTriangleParameters = 21;

struct ShapeView {
  LatinShapeKind kind;
  const double* parameters;
  int parameterCount;
  const TriangleTree* tree;
};

struct TriangleProximity {
  double gap, normal[3], curvature[3][3];
};

/// A tree is searched point by point. `hint` carries the last triangle found from one search to the next.
void nearTriangles(const TriangleTree& tree, const double* point, int& hint, TriangleProximity& found);

/// Where a tool is at an instant: a point ξ of its shape is at turn ξ + shift.
struct Placement {
  double turn[3][3];
  double shift[3];
  double present;
};

/// Newton's linearised contact law at a point: the force changes by offset - stiffness δu.
enum LinearRow { kStiffnessRows = 0, kOffsetRows = 9, kStatusRow = 12, kPressureRow, kSlackRow, kLinearRowCount };

/// The points that a tool may touch. Every array is in rows of `stride` entries, one per point and then padding.
struct ContactView {
  ShapeView shape;
  double friction;
  int dimension, points, stride, terms;
  const int32_t* nodes;   ///< [term]
  const double* weights;  ///< [term]
  const Placement* placements;
  double* state;   ///< [LatinContactRow]
  double* linear;  ///< [LinearRow]
};

struct ContactKernels {
  bool (*fits)(const ShapeView&);
  /// Commits the state if `updates` is null. A window's values are [step][dimension].
  void (*sweep)(const ContactView&, const StepsView&, const double* values, float* updates, double relaxation,
                LatinContactTally&);
  void (*convert)(const ContactView&, const StepsView&, double* values, LatinConversion);
  void (*balance)(const ContactView&, const StepsView&, bool commit, LatinContactTally&);
  void (*linearize)(const ContactView&, const StepsView&, double* residual);
  double (*smooth)(const ContactView&, const StepsView&, double* residual, double barrier, double force);
  void (*correct)(const ContactView&, const double* correction, double share);
};

}  // namespace latin
