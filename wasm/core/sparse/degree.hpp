#pragma once

#include "sparse/graph.hpp"

namespace latin::sparse {

/// Reorders a few vertices by minimum degree. Their neighbours outside, which come later, count towards the degrees.
/// `scratch` holds -1 for each vertex of `graph`, before and after.
void orderByDegree(const Graph& graph, std::span<int32_t> vertices, Indices& scratch);

}  // namespace latin::sparse
