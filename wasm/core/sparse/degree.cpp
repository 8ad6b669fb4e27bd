#include "sparse/degree.hpp"

#include <algorithm>
#include <bit>

namespace latin::sparse {

void orderByDegree(const Graph& graph, std::span<int32_t> vertices, Indices& scratch) {
  const int count = static_cast<int>(vertices.size());
  Indices known(vertices.begin(), vertices.end());
  for (int local = 0; local < count; ++local) scratch[known[local]] = local;
  for (const int vertex : vertices) {
    for (const int other : graph.neighbours[vertex]) {
      if (scratch[other] >= 0) continue;
      scratch[other] = static_cast<int>(known.size());
      known.push_back(other);
    }
  }

  // The elimination graph is small enough to be held as rows of bits. Each row includes its own vertex.
  const int words = (static_cast<int>(known.size()) + 63) / 64;
  std::vector<uint64_t> rows(count * words);
  const auto bit = [](int local) { return uint64_t{1} << local % 64; };
  Indices degrees(count), left(count);
  for (int local = 0; local < count; ++local) {
    rows[local * words + local / 64] |= bit(local);
    for (const int other : graph.neighbours[known[local]])
      rows[local * words + scratch[other] / 64] |= bit(scratch[other]);
    degrees[local] = static_cast<int>(graph.neighbours[known[local]].size()) + 1;
    left[local] = local;
  }
  for (const int vertex : known) scratch[vertex] = -1;

  for (int& next : vertices) {
    const auto least =
        std::min_element(left.begin(), left.end(), [&](int a, int b) { return degrees[a] < degrees[b]; });
    const int pivot = *least;
    next = known[pivot];
    left.erase(least);
    for (const int local : left) {
      if (!(rows[pivot * words + local / 64] & bit(local))) continue;
      for (int word = 0; word < words; ++word) {
        const uint64_t fill = rows[pivot * words + word] & ~rows[local * words + word];
        if (fill) degrees[local] += std::popcount(fill);
        rows[local * words + word] |= fill;
      }
      rows[local * words + pivot / 64] &= ~bit(pivot);
      --degrees[local];
    }
  }
}

}  // namespace latin::sparse
