#include "vectors/iterate.hpp"

#include <algorithm>
#include <array>

namespace latin {

// Sums are taken piece by piece in a fixed order, whatever the number of threads.
constexpr int kPiece = 1 << 15;
constexpr int kPadding = 8;

Iterate::Iterate(const Host& host, int capacity, int depth)
    : host_(host), capacity_(capacity), updates_(depth + 1), differences_(depth) {
  for (auto* history : {&updates_, &differences_}) {
    for (Buffer<float>& entry : *history) entry.resize(capacity + kPadding);
  }
}

void Iterate::attach(const Vector& values) {
  values_ = values;
  for (Buffer<float>& update : updates_) std::fill_n(update.begin() + values.size(), kPadding, 0.f);
}

int Iterate::pieces() const { return (values_.size() + kPiece - 1) / kPiece; }
int Iterate::pieceEnd(int piece) const { return piece + 1 < pieces() ? (piece + 1) * kPiece : values_.size(); }

IterateView Iterate::view() {
  IterateView view{values_.data(), {}, {}, differences_.back().data()};
  for (int age = 0; age <= depth(); ++age) view.updates[age] = updates_[age].data();
  for (int age = 0; age < depth(); ++age) view.differences[age] = differences_[age].data();
  return view;
}

void Iterate::products(std::span<double> products) {
  const IterateView iterate = view();
  const int count = static_cast<int>(products.size());
  std::vector<std::array<double, kMaxDepth + 1>> partial(pieces());
  host_.parallelFor(pieces(), [&](int piece, int) {
    host_.kernels.vectors.updateProducts(iterate, piece * kPiece, pieceEnd(piece), count, partial[piece].data());
  });
  std::fill(products.begin(), products.end(), 0.0);
  for (const auto& piece : partial) {
    for (int age = 0; age < count; ++age) products[age] += piece[age];
  }
}

void Iterate::advance(std::span<const double> coefficients) {
  const IterateView iterate = view();
  const int count = static_cast<int>(coefficients.size());
  host_.parallelFor(pieces(), [&](int piece, int) {
    host_.kernels.vectors.advance(iterate, piece * kPiece, pieceEnd(piece), count, coefficients.data());
  });
  // The oldest entries make room for the next.
  for (auto* history : {&updates_, &differences_}) std::rotate(history->begin(), history->end() - 1, history->end());
}

void Iterate::retreat() {
  double* values = values_.data();
  const float* update = updates_[1].data();
  float* pending = differences_[0].data();
  for (int i = 0; i < values_.size(); ++i) {
    const float half = 0.5f * (update[i] + pending[i]);
    values[i] -= half;
    pending[i] -= half;
  }
}

}  // namespace latin
