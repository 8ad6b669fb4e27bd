#include "contact/triangle_tree.hpp"

#include <algorithm>
#include <cstring>

#include "contact/kernels.hpp"

namespace latin {
namespace {

constexpr int kLeafSize = 2;
/// Feet within this ratio of squared distance are the same place, on an edge or a corner that triangles share.
constexpr double kTie = 1 + 1e-9;

Vector3 areaNormal(const Triangle& t) { return cross(t.corners[1] - t.corners[0], t.corners[2] - t.corners[0]); }

/// The gradient of the weight of corner i within the triangle's plane.
Vector3 weightGradient(const Triangle& t, const Vector3& normal, int i) {
  return (1 / dot(normal, normal)) * cross(normal, t.corners[(i + 2) % 3] - t.corners[(i + 1) % 3]);
}

}  // namespace

TriangleTree::TriangleTree(std::span<const double> parameters)
    : triangles_(parameters.size_bytes() / sizeof(Triangle)) {
  static_assert(sizeof(Triangle) == kTriangleParameters * sizeof(double));
  std::memcpy(static_cast<void*>(triangles_.data()), parameters.data(), parameters.size_bytes());
  build(0, static_cast<int>(triangles_.size()));
}

void TriangleTree::build(int begin, int end) {
  Node node{triangles_[begin].corners[0], triangles_[begin].corners[0], begin, end - begin};
  const auto centre = [](const Triangle& t, int axis) {
    return t.corners[0][axis] + t.corners[1][axis] + t.corners[2][axis];
  };
  int widest = 0;
  double widestSpread = 0;
  for (int axis = 0; axis < 3; ++axis) {
    double least = INFINITY, greatest = -INFINITY;
    for (const Triangle& t : std::span(triangles_).subspan(begin, end - begin)) {
      for (const Vector3& corner : t.corners) {
        node.low[axis] = std::min(node.low[axis], corner[axis]);
        node.high[axis] = std::max(node.high[axis], corner[axis]);
      }
      least = std::min(least, centre(t, axis)), greatest = std::max(greatest, centre(t, axis));
    }
    if (greatest - least > widestSpread) widest = axis, widestSpread = greatest - least;
  }
  const std::size_t index = nodes_.size();
  nodes_.push_back(node);
  if (end - begin <= kLeafSize) return;

  const int middle = (begin + end) / 2;
  std::nth_element(triangles_.begin() + begin, triangles_.begin() + middle, triangles_.begin() + end,
                   [&](const Triangle& a, const Triangle& b) { return centre(a, widest) < centre(b, widest); });
  build(begin, middle);
  nodes_[index].first = static_cast<int>(nodes_.size());
  nodes_[index].count = 0;
  build(middle, end);
}

TriangleTree::Foot TriangleTree::footOn(int triangle, const Vector3& x) const {
  const Triangle& t = triangles_[triangle];
  const Vector3 normal = areaNormal(t);
  Foot foot{triangle};
  Vector3 inPlane;
  for (int i = 0; i < 3; ++i) inPlane[i] = dot(weightGradient(t, normal, i), x - t.corners[(i + 1) % 3]);
  const auto consider = [&](const Vector3& weights, double edge) {
    const Vector3 point = weights[0] * t.corners[0] + weights[1] * t.corners[1] + weights[2] * t.corners[2];
    const double square = dot(x - point, x - point);
    if (square < foot.square) foot = {triangle, weights, point, square, 0, Triangle::Edge(edge)};
  };
  foot.square = INFINITY;
  if (std::min({inPlane[0], inPlane[1], inPlane[2]}) >= 0) consider(inPlane, Triangle::kSmooth);
  for (int i = 0; i < 3; ++i) {
    const int next = (i + 1) % 3, opposite = (i + 2) % 3;
    if (inPlane[opposite] >= 0) continue;
    const Vector3 edge = t.corners[next] - t.corners[i];
    const double share = std::clamp(dot(x - t.corners[i], edge) / dot(edge, edge), 0.0, 1.0);
    Vector3 weights{};
    weights[i] = 1 - share, weights[next] = share;
    consider(weights, std::max(t.edges[i], t.edges[share == 0 ? opposite : share == 1 ? next : i]));
  }
  foot.alignment = dot(x - foot.point, normal) / length(normal);
  return foot;
}

TriangleTree::Foot TriangleTree::nearest(const Vector3& x, int hint) const {
  const auto squareTo = [&](int index) {
    double square = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const double outside = std::max({nodes_[index].low[axis] - x[axis], x[axis] - nodes_[index].high[axis], 0.0});
      square += outside * outside;
    }
    return square;
  };
  Foot best = footOn(hint, x);
  std::pair<int, double> stack[64] = {{0, 0.0}};
  for (int height = 1; height > 0;) {
    const auto [index, square] = stack[--height];
    const Node& node = nodes_[index];
    if (!(square <= best.square * kTie)) continue;
    if (node.count == 0) {
      stack[height++] = {index + 1, squareTo(index + 1)};
      stack[height++] = {node.first, squareTo(node.first)};
      if (stack[height - 2].second < stack[height - 1].second) std::swap(stack[height - 2], stack[height - 1]);
    }
    for (int triangle = node.first; triangle < node.first + node.count; ++triangle) {
      if (triangle == hint) continue;
      const Foot foot = footOn(triangle, x);
      // At a shared edge, the triangle that faces the point most squarely tells inside from outside.
      const bool tied = foot.square <= best.square * kTie && best.square <= foot.square * kTie;
      if (tied ? std::abs(foot.alignment) > std::abs(best.alignment) : foot.square < best.square) best = foot;
    }
  }
  return best;
}

void nearTriangles(const TriangleTree& tree, const double* point, int& hint, TriangleProximity& found) {
  const Vector3 x{point[0], point[1], point[2]};
  const TriangleTree::Foot foot = tree.nearest(x, hint);
  const Triangle& t = tree.triangle(hint = foot.triangle);

  // The smooth surface lies above the facet by half the mean height of the corners' tangent planes, to second order.
  Vector3 blend{};
  double bulge = 0;
  for (int i = 0; i < 3; ++i) {
    blend = blend + foot.weights[i] * t.normals[i];
    bulge += 0.5 * foot.weights[i] * dot(t.corners[i] - foot.point, t.normals[i]);
  }
  const double distance = std::sqrt(foot.square);
  Vector3 n = (1 / length(blend)) * blend;
  // Behind an open surface is inside the tool, but not beyond its rim.
  const bool pastRim = foot.edge == Triangle::kRim && std::abs(dot(x - foot.point, n)) < 0.7 * distance;
  const bool clear = distance > 1e-9 * length(t.corners[1] - t.corners[0]);
  const double side = foot.alignment < 0 && !pastRim ? -1 : 1;
  const bool rounding = clear && (foot.edge == Triangle::kCrease || pastRim);
  if (rounding) n = (side / distance) * (x - foot.point);

  found = {side * distance - bulge, {n[0], n[1], n[2]}, {}};
  const Vector3 normal = areaNormal(t);
  for (int i = 0; i < 3 && !rounding; ++i) {
    const Vector3 turn = (1 / length(blend)) * (t.normals[i] - dot(t.normals[i], n) * n);
    const Vector3 gradient = weightGradient(t, normal, i);
    for (int at = 0; at < 9; ++at) found.curvature[at / 3][at % 3] += turn[at / 3] * gradient[at % 3];
  }
}

}  // namespace latin
