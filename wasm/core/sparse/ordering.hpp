#pragma once

#include "sparse/graph.hpp"

namespace latin::sparse {

/// The vertices in an order of elimination that makes little fill.
Indices nestedDissection(const Graph& graph);

}  // namespace latin::sparse
