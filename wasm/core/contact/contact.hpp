#pragma once

#include <memory>
#include <span>
#include <vector>

#include "contact/kernels.hpp"
#include "sparse/matrix.hpp"
#include "vectors/vector.hpp"

namespace latin {

struct Shape {
  LatinShapeKind kind;
  std::vector<double> parameters;
  std::shared_ptr<const TriangleTree> tree{};

  ShapeView view() const { return {kind, parameters.data(), static_cast<int>(parameters.size()), tree.get()}; }
};

/// The points that one tool may touch, and their state.
class Contact {
 public:
  Contact(std::shared_ptr<const Shape> shape, std::shared_ptr<Matrix> matrix, double friction, int terms,
          std::span<const int32_t> nodes, std::span<const double> weights);
  Contact(const Contact&) = delete;

  const ContactView& view() const { return view_; }
  const Vector& state() const { return state_; }
  const Matrix& matrix() const { return *matrix_; }
  int stepSize() const { return view_.dimension * view_.stride; }
  int placedSteps() const { return static_cast<int>(placements_.size()) - 1; }
  bool inPattern() const;
  /// The points that the last linearisation holds on the tool.
  int touching() const;

  void place(std::span<const double> placements);
  void addDirection();
  void addLinearization();

 private:
  /// Adds `entry(point, i, j)`, a stiffness between a point and the tool, to the blocks of the point's nodes.
  template <class Entry>
  void add(const Entry& entry);

  std::shared_ptr<const Shape> shape_;
  std::shared_ptr<Matrix> matrix_;
  ContactView view_{};
  std::vector<int32_t> nodes_, blocks_;
  std::vector<double> weights_;
  std::vector<Placement> placements_;
  Vector state_;
  Buffer<double> linear_;
};

}  // namespace latin
