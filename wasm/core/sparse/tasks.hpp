#pragma once

#include <algorithm>

#include "dense/front.hpp"
#include "support/host.hpp"

namespace latin::sparse {

/// Calls `body(index, worker)`, on the host's workers only if `shared`. A single task never wakes them.
template <class Body>
void forTasks(const Host& host, bool shared, int count, Body&& body) {
  if (shared && count > 1) return host.parallelFor(count, body);
  for (int index = 0; index < count; ++index) body(index, 0);
}

/// Calls `body` on pieces of a range, last first, since the last rows of a triangle are the longest.
template <class Body>
void forPieces(const Host& host, bool shared, Range range, int length, Body&& body) {
  if (range.end <= range.first) return;
  if (range.end - range.first <= length) return body(range);
  const int count = (range.end - range.first + length - 1) / length;
  forTasks(host, shared, count, [&](int index, int) {
    const int first = range.first + (count - 1 - index) * length;
    body(Range{first, std::min(first + length, range.end)});
  });
}

}  // namespace latin::sparse
