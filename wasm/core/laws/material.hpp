#pragma once

#include <span>
#include <vector>

#include "laws/kernels.hpp"

namespace latin {

/// A law with its constants.
class Material {
 public:
  Material(LatinLawKind kind, std::span<const double, 12> stiffness, double expansion,
           std::span<const double> parameters);
  Material(const Material&) = delete;

  const LawView& view() const { return view_; }

 private:
  std::vector<double> parameters_;
  LawView view_;
};

}  // namespace latin
