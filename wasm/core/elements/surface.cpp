#include "elements/surface.hpp"

#include <numbers>

#include "support/vector3.hpp"

namespace latin {
namespace {

/// One face. An edge of a plane body is a face whose second tangent points along z, as long as the body is thick.
class Face {
 public:
  Face(const Surface& surface, int face, const double* positions)
      : nodes(&surface.connectivity[face * surface.rule->view.nodes]),
        rule_(surface.rule->view),
        dimension_(surface.matrix->blockSize()),
        round_(surface.space == LATIN_SPACE_AXISYMMETRIC),
        section_(surface.sections[face]) {
    move(positions);
  }

  void move(const double* increments) {
    for (int a = 0; a < rule_.nodes; ++a) {
      for (int i = 0; i < dimension_; ++i) x_[a][i] += increments[nodes[a] * dimension_ + i];
    }
  }

  /// The outward normal times the area that point q stands for.
  Vector3 area(int q) {
    tangents_ = {};
    if (dimension_ == 2 && !round_) tangents_[1][2] = section_;
    for (int a = 0; a < rule_.nodes; ++a) addNode(q, a, x_[a], tangents_);
    return rule_.weights[q] * cross(tangents_[0], tangents_[1]);
  }

  /// The change of the last area with direction j of node b.
  Vector3 areaChange(int q, int b, int j) const {
    Vector3 unit{};
    unit[j] = 1;
    std::array<Vector3, 2> changes{};
    addNode(q, b, unit, changes);
    return rule_.weights[q] * (cross(changes[0], tangents_[1]) + cross(tangents_[0], changes[1]));
  }

  const int32_t* const nodes;

 private:
  void addNode(int q, int a, const Vector3& x, std::array<Vector3, 2>& tangents) const {
    const int at = q * rule_.nodes + a;
    for (int k = 0; k < rule_.dimension; ++k) {
      for (int i = 0; i < 3; ++i) tangents[k][i] += rule_.gradients[at * rule_.dimension + k] * x[i];
    }
    if (round_) tangents[1][2] += 2 * std::numbers::pi * rule_.values[at] * x[0];
  }

  const RuleView& rule_;
  const int dimension_;
  const bool round_;
  const double section_;
  std::array<Vector3, Surface::kMaxNodes> x_{};
  std::array<Vector3, 2> tangents_{};
};

void addLoadStiffness(const Face& face, const RuleView& rule, int q, double pressure, Matrix& matrix) {
  const int D = matrix.blockSize();
  for (int b = 0; b < rule.nodes; ++b) {
    for (int j = 0; j < D; ++j) {
      const Vector3 change = face.areaChange(q, b, j);
      for (int a = 0; a < rule.nodes; ++a) {
        double* block = &matrix.values()[std::size_t(matrix.find(face.nodes[a], face.nodes[b])) * D * D];
        for (int i = 0; i < D; ++i) block[i * D + j] += pressure * rule.values[q * rule.nodes + a] * change[i];
      }
    }
  }
}

}  // namespace

void Surface::press(const StepsView& steps, const double* factors, bool tangent) const {
  const RuleView& table = rule->view;
  const int D = matrix->blockSize();
  for (int index = 0; index < static_cast<int>(sections.size()); ++index) {
    Face face(*this, index, steps.positions);
    for (int step = 0; step < steps.count; ++step) {
      face.move(steps.increments + step * steps.size);
      double* residual = steps.residuals + step * steps.size;
      for (int q = 0; q < table.points; ++q) {
        const double pressure = factors[step] * pressures[index * table.points + q];
        const Vector3 area = face.area(q);
        for (int a = 0; a < table.nodes; ++a) {
          for (int i = 0; i < D; ++i)
            residual[face.nodes[a] * D + i] += pressure * table.values[q * table.nodes + a] * area[i];
        }
        if (tangent && step + 1 == steps.count) addLoadStiffness(face, table, q, pressure, *matrix);
      }
    }
  }
}

void Surface::addAreas(const double* positions, double* areas) const {
  const RuleView& table = rule->view;
  for (int index = 0; index < static_cast<int>(sections.size()); ++index) {
    Face face(*this, index, positions);
    for (int q = 0; q < table.points; ++q) {
      const double size = length(face.area(q));
      for (int a = 0; a < table.nodes; ++a) areas[face.nodes[a]] += table.values[q * table.nodes + a] * size;
    }
  }
}

}  // namespace latin
