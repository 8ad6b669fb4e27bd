// Checks of the sparse factor for one instruction set, which scripts/sanitize.mjs runs.
#include <algorithm>
#include <atomic>
#include <cstdio>
#include <string>
#include <thread>

#include "sparse-problems.hpp"

namespace latin::LATIN_LEVEL {
extern const DenseKernels denseKernels;
}

namespace {

using namespace latin;
using Values = std::vector<double>;

const Kernels kernels = denseOnly("dense", LATIN_LEVEL::denseKernels);
Scheduler serial;
const Host host{kernels, serial};
std::mt19937 generator(1);
constexpr FactorOptions kEveryOption[] = {{true, true}, {false, false}, {true, false}, {false, true}};
int checks = 0, failures = 0;

void expect(bool holds, const std::string& what) {
  ++checks;
  if (holds) return;
  ++failures;
  std::printf("failed: %s\n", what.c_str());
}

class Threads : public Scheduler {
 public:
  explicit Threads(int count) : count_(count) {}
  int workers() const override { return count_; }
  void run(int count, Task task, void* data) override {
    ++runs;
    std::atomic<int> next = 0;
    std::vector<std::thread> threads;
    for (int worker = 0; worker < count_; ++worker) {
      threads.emplace_back([&, worker] {
        for (int index = next++; index < count; index = next++) task(data, index, worker);
      });
    }
    for (std::thread& thread : threads) thread.join();
  }
  int runs = 0;

 private:
  int count_;
};

Values randomValues(int count) {
  Values values(count);
  for (double& value : values) value = uniform(generator);
  return values;
}

Mesh randomGraph(int nodeCount, int groupCount) {
  Mesh mesh;
  mesh.nodeCount = nodeCount;
  for (int group = 0; group < groupCount; ++group) {
    std::vector<int32_t> nodes(2 + generator() % 3);
    for (int& node : nodes) node = generator() % nodeCount;
    mesh.add(nodes);
  }
  return mesh;
}

/// The worst error in recovering `count` random solutions u = T x from A u, in units of `units` and `magnitude`.
double recoveryError(const Problem& problem, Factor& factor, int count, double magnitude = 1,
                     const Values& units = {}) {
  const int size = problem.matrix.size();
  const auto unit = [&](int at) { return units.empty() ? magnitude : magnitude / units[at % size]; };
  Values exact(count * size), found(count * size);
  for (int vector = 0; vector < count; ++vector) {
    const Values reduced = randomValues(size);
    for (int unknown = 0; unknown < size; ++unknown) {
      const int equation = problem.equations[unknown];
      if (equation >= 0)
        exact[vector * size + unknown] = problem.coefficients[unknown] * reduced[equation] * unit(unknown);
    }
    problem.matrix.multiply(exact.data() + vector * size, found.data() + vector * size);
  }
  factor.solve(found.data(), found.data(), count);
  double worst = 0;
  for (int at = 0; at < count * size; ++at) {
    worst = std::isfinite(found[at]) ? std::max(worst, std::abs(found[at] - exact[at]) / unit(at)) : INFINITY;
  }
  return worst;
}

double tolerance(FactorOptions options) { return options.single ? 1e-4 : 1e-12; }

void expectSolves(const std::string& name, Problem problem, std::vector<int> counts = {1, 5}) {
  Factor factor = problem.analyse(host);
  for (const FactorOptions options : kEveryOption) {
    const std::string what = name + (options.symmetric ? ", symmetric" : "") + (options.single ? ", single" : "");
    problem.fillDominant(generator, options.symmetric);
    const FactorReport report = factor.factorize(problem.matrix, options);
    expect(factor.ready() && report.nullUnknown < 0 && report.negativePivots == 0, what + ": factorises");
    for (const int count : counts) {
      expect(recoveryError(problem, factor, count) < tolerance(options), what + ": solves " + std::to_string(count));
    }
  }
}

void checkShapes() {
  expectSolves("no node", {Mesh(), 3});
  expectSolves("one node", {randomGraph(1, 0), 1});
  expectSolves("lone nodes", {randomGraph(300, 0), 2});
  expectSolves("chain", {grid(400, 1, 0), 1});
  expectSolves("quadrilaterals", {grid(32, 40, 0), 2});
  expectSolves("hexahedra", {grid(9, 10, 8), 3});
  for (int round = 0; round < 30; ++round) {
    const int nodeCount = 2 + generator() % 400;
    expectSolves("random graph", {randomGraph(nodeCount, generator() % nodeCount), 1 + round % 4});
  }

  Mesh blind = grid(12, 11, 10);
  blind.coordinates.clear();
  expectSolves("no coordinates", {blind, 1});
  Mesh misled = grid(30, 30, 0);
  misled.coordinates = randomValues(2 * misled.nodeCount);
  expectSolves("random coordinates", {misled, 1});

  Mesh clique = randomGraph(150, 0);
  std::vector<int32_t> all(clique.nodeCount);
  std::iota(all.begin(), all.end(), 0);
  clique.add(all);
  expectSolves("clique", {clique, 3});

  std::vector<int> counts(52);
  std::iota(counts.begin(), counts.end(), 0);
  expectSolves("every count", {grid(6, 8, 0), 3}, counts);
}

void checkReductions() {
  for (int round = 0; round < 12; ++round) {
    Problem problem(round % 2 ? grid(15, 12, 0) : grid(5, 4, 6), 1 + round % 3);
    for (int unknown = 0; unknown < problem.matrix.size(); ++unknown) {
      const int kind = generator() % 10;
      if (kind == 0) problem.equations[unknown] = -1;
      if (kind == 1) problem.equations[unknown] = generator() % problem.matrix.size();
      if (kind == 2) problem.equations[unknown] = 0;
      if (kind == 3) problem.equations[unknown] = std::max(unknown - 1, 0);
      if (kind < 6) problem.coefficients[unknown] = std::copysign(1.25, uniform(generator)) + uniform(generator) / 2;
    }
    problem.renumber();
    expectSolves("ties", problem);
  }
  Problem held(grid(3, 3, 0), 2);
  std::fill(held.equations.begin(), held.equations.end(), -1);
  expectSolves("all held", held);
}

void checkUnits() {
  for (const FactorOptions options : kEveryOption) {
    Problem problem(grid(10, 10, 0), 2);
    problem.fillDominant(generator, options.symmetric);
    Values units = randomValues(problem.matrix.size());
    for (double& unit : units) unit = std::pow(10, 40 * unit);
    problem.forEntries([&](int row, int column, double& value) { value *= units[row] * units[column]; });
    Factor factor = problem.analyse(host);
    expect(factor.factorize(problem.matrix, options).nullUnknown < 0, "wild units factorise");
    for (const double magnitude : {1e-150, 1.0, 1e150}) {
      expect(recoveryError(problem, factor, 3, magnitude, units) < tolerance(options), "wild units solve");
    }
    Values zeros(2 * factor.size());
    factor.solve(zeros.data(), zeros.data(), 2);
    expect(zeros == Values(zeros.size()), "no load, no motion");
  }
}

void checkInertia() {
  Problem problem(grid(6, 6, 6), 3);
  Factor factor = problem.analyse(host);
  for (const FactorOptions options : kEveryOption) {
    problem.fillDominant(generator, true);
    int negative = 0;
    for (int row = 0; row < factor.size(); row += 1 + generator() % 5, ++negative) problem.at(row, row) *= -1;
    expect(factor.factorize(problem.matrix, options).negativePivots == negative, "inertia");
    expect(recoveryError(problem, factor, 2) < tolerance(options), "indefinite solve");
  }
}

/// Bars between all coupled nodes: free, it has exactly the rigid motions.
Problem truss(const Mesh& mesh, int dimension) {
  Problem problem(mesh, dimension);
  problem.forEntries([&](int row, int column, double& value) {
    const int from = row / dimension, to = column / dimension, i = row % dimension, j = column % dimension;
    if (from == to) return;
    const auto span = [&](int axis) {
      return 0.3 * (mesh.coordinates[3 * to + axis] - mesh.coordinates[3 * from + axis]);
    };
    value = -2.1e11 * span(i) * span(j) / std::pow(std::hypot(span(0), span(1), span(2)), 3);
    problem.at(row, from * dimension + j) -= value;
  });
  return problem;
}

void checkNullPivots() {
  for (const int dimension : {2, 3}) {
    const Mesh mesh = dimension == 2 ? grid(70, 60, 0) : grid(9, 8, 10);
    for (const int heldAxes : {0, dimension - 1, dimension}) {
      Problem problem = truss(mesh, dimension);
      for (int node = 0; node < mesh.nodeCount; ++node) {
        if (mesh.coordinates[3 * node] == 0 || mesh.coordinates[3 * node + 1] == 0) {
          std::fill_n(problem.equations.begin() + node * dimension, heldAxes, -1);
        }
      }
      problem.renumber();
      Factor factor = problem.analyse(host);
      for (const FactorOptions options : kEveryOption) {
        const int unknown = factor.factorize(problem.matrix, options).nullUnknown;
        expect(factor.ready() == (heldAxes == dimension) && factor.ready() == (unknown < 0), "floating body");
        if (heldAxes == dimension - 1) expect(unknown % dimension == heldAxes, "the free direction is named");
      }
    }
  }

  for (const FactorOptions options : kEveryOption) {
    Problem problem(grid(8, 8, 0), 2);
    Factor factor = problem.analyse(host);
    for (const double bad : {0.0, double{NAN}, double{INFINITY}}) {
      problem.fillDominant(generator, true);
      problem.forEntries([&](int row, int column, double& value) { value = row == 37 || column == 37 ? 0 : value; });
      problem.at(37, 37) = bad;
      expect(factor.factorize(problem.matrix, options).nullUnknown == 37 && !factor.ready(), "a bad row is named");
    }
    problem.fillDominant(generator, true);
    problem.at(20, 22) = problem.at(22, 20) = NAN;
    const int unknown = factor.factorize(problem.matrix, options).nullUnknown;
    expect(unknown == 20 || unknown == 22, "a bad coupling is named");
    problem.fillDominant(generator, true);
    factor.factorize(problem.matrix, options);
    expect(factor.ready() && recoveryError(problem, factor, 4) < tolerance(options), "a failure leaves no trace");

    Problem pair(randomGraph(1, 0), 2);
    Factor small = pair.analyse(host);
    pair.at(0, 1) = pair.at(1, 0) = -1e9;
    pair.at(0, 0) = 1e9;
    pair.at(1, 1) = 1e9 + 1e-4;
    expect(small.factorize(pair.matrix, options).nullUnknown < 0, "a stiff link on a soft spring passes");
    pair.at(1, 1) = 0;
    expect(small.factorize(pair.matrix, options).negativePivots == 1, "a multiplier after its unknown passes");
    expect(small.ready() && recoveryError(pair, small, 1) < tolerance(options), "a multiplier solves");
  }
}

void checkFill() {
  constexpr int kSide = 20;
  Mesh mesh = grid(kSide - 1, kSide - 1, kSide - 1);
  const auto entries = [&] { return Problem(mesh, 1).analyse(host).entries(); };
  const double byPlanes = entries();
  expect(byPlanes < std::pow(kSide, 5) / 2, "a cube fills less than half of its band");
  mesh.coordinates.clear();
  expect(entries() < 1.1 * byPlanes, "fill without coordinates");
  const int tool = mesh.nodeCount++;
  for (int node = 0; node < tool; node += 2) mesh.add({node, tool});
  expect(entries() < 1.1 * byPlanes + mesh.nodeCount, "a dense row adds only itself");
}

void checkWorkers() {
  Problem problem(grid(12, 15, 13), 3);
  const Values loads = randomValues(7 * problem.matrix.size());
  for (const FactorOptions options : {kEveryOption[0], kEveryOption[1]}) {
    problem.fillDominant(generator, options.symmetric);
    const auto solveWith = [&](Scheduler& scheduler) {
      Factor factor = problem.analyse({kernels, scheduler});
      factor.factorize(problem.matrix, options);
      expect(recoveryError(problem, factor, 2) < tolerance(options), "a large problem solves");
      Values solutions(loads.size());
      factor.solve(loads.data(), solutions.data(), 6);
      factor.solve(loads.data() + 6 * factor.size(), solutions.data() + 6 * factor.size(), 1);
      return solutions;
    };
    const Values reference = solveWith(serial);
    for (const int workers : {2, 5}) {
      Threads threads(workers);
      expect(solveWith(threads) == reference && threads.runs > 0, "workers change no bit");
    }
  }

  Threads threads(4);
  Problem small(grid(32, 40, 0), 2);
  small.fillDominant(generator, true);
  Factor factor = small.analyse({kernels, threads});
  factor.factorize(small.matrix, {});
  expect(recoveryError(small, factor, 8) < tolerance({}) && threads.runs == 0, "a small problem wakes no worker");
}

}  // namespace

int main() {
  checkShapes();
  checkReductions();
  checkUnits();
  checkInertia();
  checkNullPivots();
  checkFill();
  checkWorkers();
  std::printf("%d of %d checks passed\n", checks - failures, checks);
  return failures > 0;
}
