#include "contact/contact.hpp"

#include <algorithm>
#include <cstring>

namespace latin {

// The widest lane group, so that the layout is the same for every instruction set.
constexpr int kPadding = 8;

Contact::Contact(std::shared_ptr<const Shape> shape, std::shared_ptr<Matrix> matrix, double friction, int terms,
                 std::span<const int32_t> nodes, std::span<const double> weights)
    : shape_(std::move(shape)), matrix_(std::move(matrix)) {
  const int points = static_cast<int>(nodes.size()) / terms, stride = (points + kPadding - 1) / kPadding * kPadding;
  for (int term = 0; term < terms; ++term) {
    for (int slot = 0; slot < stride; ++slot) {
      nodes_.push_back(nodes[std::min(slot, points - 1) * terms + term]);
      weights_.push_back(weights[std::min(slot, points - 1) * terms + term]);
    }
  }
  for (const int32_t* own = nodes.data(); own < nodes.data() + nodes.size(); own += terms) {
    for (int pair = 0; pair < terms * terms; ++pair)
      blocks_.push_back(matrix_->find(own[pair / terms], own[pair % terms]));
  }
  state_ = Vector(LATIN_CONTACT_ROW_COUNT * stride);
  linear_.resize(kLinearRowCount * stride);
  view_ = {shape_->view(),  friction, matrix_->blockSize(), points,        stride, terms, nodes_.data(),
           weights_.data(), nullptr,  state_.data(),        linear_.data()};
}

bool Contact::inPattern() const { return std::find(blocks_.begin(), blocks_.end(), -1) == blocks_.end(); }

int Contact::touching() const {
  const double* status = &linear_[kStatusRow * view_.stride];
  return view_.points - static_cast<int>(std::count(status, status + view_.points, 0.0));
}

void Contact::place(std::span<const double> placements) {
  placements_.resize(placements.size_bytes() / sizeof(Placement));
  std::memcpy(placements_.data(), placements.data(), placements.size_bytes());
  view_.placements = placements_.data();
}

template <class Entry>
void Contact::add(const Entry& entry) {
  const int D = view_.dimension;
  const int32_t* pair = blocks_.data();
  for (int point = 0; point < view_.points; ++point) {
    for (int a = 0; a < view_.terms; ++a) {
      for (int b = 0; b < view_.terms; ++b) {
        const double weight = weights_[a * view_.stride + point] * weights_[b * view_.stride + point];
        double* block = &matrix_->values()[std::size_t(*pair++) * D * D];
        for (int at = 0; at < D * D; ++at) block[at] += weight * entry(point, at / D, at % D);
      }
    }
  }
}

void Contact::addDirection() {
  const double* k = view_.state + LATIN_CONTACT_ROW_STIFFNESS * view_.stride;
  add([&](int point, int i, int j) { return i == j ? k[point] : 0; });
}

void Contact::addLinearization() {
  add([&](int point, int i, int j) { return linear_[(kStiffnessRows + 3 * i + j) * view_.stride + point]; });
}

}  // namespace latin
