// Fiduccia–Mattheyses refinement of a vertex separator.
#include <algorithm>

#include "sparse/separator.hpp"

namespace latin::sparse {
namespace {

constexpr int kMostPasses = 12;
constexpr int kPatience = 150;  ///< Moves in a row that may fail to help before a pass ends.

/// A heap of vertices by gain, for gains that only rise.
class GainQueue {
 public:
  explicit GainQueue(int vertexCount) : slots_(vertexCount) {}

  bool empty() const { return heap_.empty(); }
  void clear() { heap_.clear(); }

  void push(int vertex, int gain) {
    heap_.emplace_back();
    lift(static_cast<int>(heap_.size()) - 1, {gain, vertex});
  }

  void raise(int vertex, int amount) { lift(slots_[vertex], {heap_[slots_[vertex]].gain + amount, vertex}); }

  int pop() {
    const int best = heap_[0].vertex, count = static_cast<int>(heap_.size()) - 1;
    int slot = 0;
    for (int child = 1; child < count; slot = child, child = 2 * child + 1) {
      child += child + 1 < count && heap_[child + 1].gain > heap_[child].gain;
      put(slot, heap_[child]);
    }
    lift(slot, heap_.back());
    heap_.pop_back();
    return best;
  }

 private:
  struct Entry {
    int gain, vertex;
  };

  void put(int slot, Entry entry) {
    heap_[slot] = entry;
    slots_[entry.vertex] = slot;
  }

  /// The latest entry wins a tie, so that a pass keeps pushing at one place until a whole layer gives way.
  void lift(int slot, Entry entry) {
    for (; slot > 0 && heap_[(slot - 1) / 2].gain <= entry.gain; slot = (slot - 1) / 2)
      put(slot, heap_[(slot - 1) / 2]);
    put(slot, entry);
  }

  std::vector<Entry> heap_;
  Indices slots_;
};

class Refinement {
 public:
  Refinement(const Graph& graph, Separation& separation)
      : graph_(graph), separation_(separation), sides_(separation.sides.data()), queue_(graph.size()) {
    for (int vertex = 0; vertex < graph.size(); ++vertex) {
      if (sides_[vertex] == kSeparator) separator_.push_back(vertex);
    }
  }

  /// Moves separator vertices to one side, best first, each pulling in its neighbours from the other side. Keeps the
  /// cheapest state met, and says whether that is a new one.
  bool pass(int to) {
    const int from = 1 - to;
    queue_.clear();
    for (const int vertex : separator_) {
      int gain = graph_.weights[vertex];
      for (const int other : graph_.neighbours[vertex]) gain -= (sides_[other] == from) * graph_.weights[other];
      queue_.push(vertex, gain);
    }

    moved_.clear();
    std::size_t kept = 0;
    double best = separation_.cost();
    const int limit = std::min(kPatience, 2 * static_cast<int>(separator_.size()));
    for (int idle = 0; idle < limit && !queue_.empty(); ++idle) {
      const int vertex = queue_.pop();
      move(vertex, to);
      for (const int other : graph_.neighbours[vertex]) {
        if (sides_[other] == from) pull(other, from);
      }
      if (separation_.cost() < best) best = separation_.cost(), kept = moved_.size(), idle = -1;
    }

    for (; moved_.size() > kept; moved_.pop_back())
      setSide(moved_.back(), sides_[moved_.back()] == to ? kSeparator : from);
    separator_.insert(separator_.end(), moved_.begin(), moved_.end());
    std::erase_if(separator_, [&](int vertex) { return sides_[vertex] != kSeparator; });
    return kept > 0;
  }

 private:
  void setSide(int vertex, int side) {
    separation_.weights[sides_[vertex]] -= graph_.weights[vertex];
    separation_.weights[side] += graph_.weights[vertex];
    sides_[vertex] = static_cast<uint8_t>(side);
  }

  void move(int vertex, int side) {
    setSide(vertex, side);
    moved_.push_back(vertex);
  }

  void pull(int vertex, int from) {
    const int weight = graph_.weights[vertex];
    int gain = weight;
    for (const int other : graph_.neighbours[vertex]) {
      gain -= (sides_[other] == from) * graph_.weights[other];
      if (sides_[other] == kSeparator) queue_.raise(other, weight);
    }
    move(vertex, kSeparator);
    queue_.push(vertex, gain);
  }

  const Graph& graph_;
  Separation& separation_;
  uint8_t* sides_;
  GainQueue queue_;
  Indices separator_, moved_;
};

}  // namespace

Separation separateSides(const Graph& graph, std::vector<uint8_t> sides) {
  Separation separation{std::move(sides)};
  const auto onFirstSide = [&](int vertex) { return separation.sides[vertex] == 0; };
  for (int vertex = 0; vertex < graph.size(); ++vertex) {
    const auto neighbours = graph.neighbours[vertex];
    if (!onFirstSide(vertex) && std::any_of(neighbours.begin(), neighbours.end(), onFirstSide)) {
      separation.sides[vertex] = kSeparator;
    }
    separation.weights[separation.sides[vertex]] += graph.weights[vertex];
  }
  return separation;
}

void refine(const Graph& graph, Separation& separation) {
  Refinement refinement(graph, separation);
  int to = separation.weights[0] > separation.weights[1];
  for (int pass = 0, failures = 0; pass < kMostPasses && failures < 2; ++pass, to = 1 - to) {
    failures = refinement.pass(to) ? 0 : failures + 1;
  }
}

}  // namespace latin::sparse
