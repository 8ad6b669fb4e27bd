#include "sparse/factor.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "sparse/elimination.hpp"
#include "sparse/ordering.hpp"
#include "sparse/solver.hpp"

namespace latin {
namespace {

using namespace sparse;

/// Pivots of the scaled system are ratios to their diagonal. The rounding error of one is up to about ε |z|², where z
/// is its mode. So the pivot of a floating body grows with the body, and no fixed threshold tells it from a soft
/// support.
template <class T>
struct PivotLimits {
  static constexpr bool kSingle = sizeof(T) == sizeof(float);
  /// A pivot below this times |z|² is null.
  static constexpr double kNoise = (kSingle ? 2 : 8) * std::numeric_limits<T>::epsilon();
  static constexpr int kMostModes = 6;

  /// Pivots below this are worth the solve that finds their modes.
  static double doubtful(int equations) { return std::max(kSingle ? 1e-3 : 1e-6, kNoise * equations); }
};

AssemblyTree analyse(const Matrix& pattern, const Reduction& reduction, std::span<const double> coordinates) {
  const EquationGraph graph(pattern, reduction, coordinates);
  return AssemblyTree(graph, nestedDissection(graph));
}

}  // namespace

struct Factor::Parts {
  Parts(const Host& givenHost, const Matrix& pattern, const Reduction& reduction, std::span<const double> coordinates)
      : host(givenHost), tree(analyse(pattern, reduction, coordinates)), system(pattern, reduction, tree) {}

  template <class T>
  FactorReport factorize(const Matrix& matrix) {
    elimination.run<T>(matrix, triangles);
    const T* inverses = triangles.inversePivots.data<T>();
    const auto negative = std::count_if(inverses, inverses + system.equationCount(), [](T value) { return value < 0; });
    const int position = findNullPivot<T>();
    single = PivotLimits<T>::kSingle;
    ready = position < 0;
    return {static_cast<int>(negative), ready ? -1 : system.unknownAt(position)};
  }

  /// The position of a pivot that is lost in rounding, or -1.
  template <class T>
  int findNullPivot() {
    using Limits = PivotLimits<T>;
    const auto pivot = [&](int position) { return 1 / std::abs(triangles.inversePivots.data<T>()[position]); };
    Indices doubtful;
    for (int position = 0; position < system.equationCount(); ++position) {
      if (!std::isfinite(pivot(position)) || pivot(position) < Limits::kNoise) return position;
      if (pivot(position) < Limits::doubtful(system.equationCount())) doubtful.push_back(position);
    }
    if (doubtful.empty()) return -1;
    std::stable_sort(doubtful.begin(), doubtful.end(), [&](int a, int b) { return pivot(a) < pivot(b); });
    doubtful.resize(std::min<std::size_t>(doubtful.size(), Limits::kMostModes));
    const std::vector<double> norms = solver.squaredModeNorms<T>(doubtful);
    for (std::size_t mode = 0; mode < doubtful.size(); ++mode) {
      if (!(pivot(doubtful[mode]) > Limits::kNoise * norms[mode])) return doubtful[mode];
    }
    return -1;
  }

  const Host host;
  const AssemblyTree tree;
  ScaledSystem system;
  Triangles triangles;
  Elimination elimination{host, tree, system};
  Solver solver{host, tree, system, triangles};
  bool single = false, ready = false;
};

Factor::Factor(const Host& host, const Matrix& pattern, const Reduction& reduction, std::span<const double> coordinates)
    : parts_(std::make_unique<Parts>(host, pattern, reduction, coordinates)) {}

Factor::~Factor() = default;

FactorReport Factor::factorize(const Matrix& matrix, FactorOptions options) {
  parts_->ready = false;
  const int position = parts_->system.rescale(matrix, options.symmetric);
  if (position >= 0) return {0, parts_->system.unknownAt(position)};
  parts_->triangles.sides = options.symmetric ? 1 : 2;
  if (options.single) {
    const FactorReport report = parts_->factorize<float>(matrix);
    if (parts_->ready) return report;
  }
  // A pivot lost in single precision says little about the matrix, so double precision has the last word.
  return parts_->factorize<double>(matrix);
}

void Factor::solve(const double* loads, double* solutions, int count) {
  if (parts_->single) return parts_->solver.solve<float>(loads, solutions, count);
  parts_->solver.solve<double>(loads, solutions, count);
}

int Factor::size() const { return static_cast<int>(parts_->system.rows().size()); }
bool Factor::ready() const { return parts_->ready; }
double Factor::entries() const { return parts_->tree.entries; }
double Factor::operations() const { return parts_->tree.operations; }

}  // namespace latin
