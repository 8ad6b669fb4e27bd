// Extend-add: a child's update goes into its parent's front.
#pragma once

#include "dense/vector.hpp"

namespace latin::LATIN_LEVEL::dense {

/// Rows that are neighbours in both fronts move as one masked vector, so the cost is per run, not per row.
template <class T>
void extendAdd(const Front<T>& front, int side, Range rows, const T* update, const int32_t* places, int count) {
  constexpr int S = kStrip<T>, W = kLanes<T>;
  const int pivots = front.pivots, top = wholeStrips<T>(pivots);
  int pivotColumns = 0, first = 0;
  while (pivotColumns < count && places[pivotColumns] < pivots) ++pivotColumns;
  while (first < count && paddedRow<T>(front, places[first]) < rows.first) ++first;

  for (int end; first < count; first = end) {
    const int row = paddedRow<T>(front, places[first]), lane = row % W;
    if (row >= rows.end) break;
    const int limit = lesser(first < pivotColumns ? pivotColumns : count, first + lesser(W - lane, S - first % S));
    for (end = first + 1; end < limit && places[end] == places[end - 1] + 1;) ++end;

    const auto mask = (laneNumbers<T>() >= T(lane)) & (laneNumbers<T>() < T(lane + end - first));
    const T* source = update + triangleOffset<T>(first) - lane;
    const auto add = [&](T* target, int origin, int firstColumn, int endColumn) {
      for (int column = firstColumn; column < endColumn; ++column) {
        T* line = target + (places[column] - origin) * S;
        store(line, load(line) + keep(load(source + column * S), mask));
      }
    };
    add(front.factor[side] + factorOffset<T>(front, row - lane), 0, 0, lesser(pivotColumns, end));
    if (row >= top) add(front.update[side] + triangleOffset<T>(row - lane - top), pivots, pivotColumns, end);
  }
}

}  // namespace latin::LATIN_LEVEL::dense
