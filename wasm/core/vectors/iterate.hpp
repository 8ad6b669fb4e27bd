#pragma once

#include <span>
#include <vector>

#include "support/host.hpp"
#include "vectors/kernels.hpp"
#include "vectors/vector.hpp"

namespace latin {

/// A vector under fixed-point iteration, with the history that Anderson acceleration needs.
class Iterate {
 public:
  Iterate(const Host& host, int capacity, int depth);

  int capacity() const { return capacity_; }
  int depth() const { return static_cast<int>(differences_.size()); }
  const Vector& values() const { return values_; }
  float* newestUpdate() { return updates_.front().data(); }

  void attach(const Vector& values);
  void products(std::span<double> products);
  void advance(std::span<const double> coefficients);
  void retreat();

 private:
  IterateView view();
  int pieces() const;
  int pieceEnd(int piece) const;

  const Host& host_;
  int capacity_;
  Vector values_;
  std::vector<Buffer<float>> updates_, differences_;
};

}  // namespace latin
