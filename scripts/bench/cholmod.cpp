// Factorises one matrix with our solver and with CHOLMOD (supernodal, METIS), and prints both records as JSON.
// The mesh comes on standard input: node count, coordinates, element count, nodes per element, then their nodes.
#include <suitesparse/cholmod.h>

#include <algorithm>
#include <cstdio>
#include <ctime>
#include <iostream>
#include <optional>

#include "sparse-problems.hpp"

namespace latin::LATIN_LEVEL {
extern const DenseKernels denseKernels;
}

namespace {

using namespace latin;
using Values = std::vector<double>;

struct Record {
  double ordering, numeric, solve;  ///< Seconds of processor time. Ordering includes the symbolic analysis.
  double entries, operations;
  Values solution;
};

template <class Work>
double bestSeconds(Work work) {
  double best = INFINITY;
  for (int round = 0; round < 3; ++round) {
    const std::clock_t start = std::clock();
    work();
    best = std::min(best, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  return best;
}

Mesh readMesh(std::istream& input) {
  Mesh mesh;
  input >> mesh.nodeCount;
  mesh.coordinates.resize(3 * mesh.nodeCount);
  for (double& coordinate : mesh.coordinates) input >> coordinate;
  int elementCount = 0, nodesPerElement = 0;
  input >> elementCount >> nodesPerElement;
  std::vector<int32_t> nodes(nodesPerElement);
  for (int element = 0; element < elementCount; ++element) {
    for (int& node : nodes) input >> node;
    mesh.add(nodes);
  }
  return mesh;
}

Record runOurs(const Problem& problem, const Values& load) {
  const Kernels kernels = denseOnly("dense", LATIN_LEVEL::denseKernels);
  Scheduler serial;
  const Reduction reduction{problem.equations, problem.coefficients};
  std::optional<Factor> factor;
  Values solution(load.size());
  return {bestSeconds([&] {
            factor.emplace(Host{kernels, serial}, problem.matrix, reduction, problem.coordinates);
          }),
          bestSeconds([&] { factor->factorize(problem.matrix, {}); }),
          bestSeconds([&] { factor->solve(load.data(), solution.data(), 1); }),
          factor->entries(),
          factor->operations(),
          solution};
}

Record runCholmod(Problem& problem, const Values& load) {
  cholmod_common common;
  cholmod_start(&common);
  common.supernodal = CHOLMOD_SUPERNODAL;
  common.nmethods = 1;
  common.method[0].ordering = CHOLMOD_METIS;

  const std::size_t size = load.size(), entries = (problem.matrix.values().size() + size) / 2;
  cholmod_triplet* triplets = cholmod_allocate_triplet(size, size, entries, -1, CHOLMOD_REAL, &common);
  problem.forEntries([&](int row, int column, double value) {
    if (column > row) return;
    static_cast<int*>(triplets->i)[triplets->nnz] = row;
    static_cast<int*>(triplets->j)[triplets->nnz] = column;
    static_cast<double*>(triplets->x)[triplets->nnz++] = value;
  });
  cholmod_sparse* matrix = cholmod_triplet_to_sparse(triplets, entries, &common);
  cholmod_dense* right = cholmod_zeros(size, 1, CHOLMOD_REAL, &common);
  std::copy(load.begin(), load.end(), static_cast<double*>(right->x));

  cholmod_factor* factor = nullptr;
  cholmod_dense* solution = nullptr;
  const Record record{bestSeconds([&] {
                        cholmod_free_factor(&factor, &common);
                        factor = cholmod_analyze(matrix, &common);
                      }),
                      bestSeconds([&] { cholmod_factorize(matrix, factor, &common); }),
                      bestSeconds([&] {
                        cholmod_free_dense(&solution, &common);
                        solution = cholmod_solve(CHOLMOD_A, factor, right, &common);
                      }),
                      common.lnz,
                      common.fl,
                      Values(static_cast<double*>(solution->x), static_cast<double*>(solution->x) + size)};
  cholmod_free_dense(&solution, &common);
  cholmod_free_dense(&right, &common);
  cholmod_free_factor(&factor, &common);
  cholmod_free_sparse(&matrix, &common);
  cholmod_free_triplet(&triplets, &common);
  cholmod_finish(&common);
  return record;
}

void print(const char* name, const Record& record) {
  std::printf(R"("%s":{"ordering":%g,"numeric":%g,"solve":%g,"entries":%.0f,"operations":%g},)", name, record.ordering,
              record.numeric, record.solve, record.entries, record.operations);
}

}  // namespace

int main() {
  Problem problem(readMesh(std::cin), 3);
  std::mt19937 generator(1);
  problem.fillDominant(generator, true);
  Values load(problem.matrix.size());
  for (double& value : load) value = uniform(generator);

  const Record ours = runOurs(problem, load), theirs = runCholmod(problem, load);
  double difference = 0, norm = 0;
  for (std::size_t at = 0; at < load.size(); ++at) {
    difference += std::pow(ours.solution[at] - theirs.solution[at], 2);
    norm += std::pow(theirs.solution[at], 2);
  }
  std::printf("{");
  print("latin", ours);
  print("cholmod", theirs);
  std::printf("\"unknowns\":%zu,\"difference\":%g}\n", load.size(), std::sqrt(difference / norm));
}
