#pragma once

#include <memory>
#include <span>
#include <vector>

#include "laws/kernels.hpp"
#include "laws/module.hpp"

namespace latin {

/// A law with its constants.
class Material {
 public:
  Material(LatinLawKind kind, std::span<const double, 12> stiffness, double expansion, double softening,
           std::shared_ptr<LawModule> module, std::span<const double> parameters);
  Material(const Material&) = delete;

  const LawView& view() const { return view_; }

 private:
  std::shared_ptr<LawModule> module_;
  std::vector<double> parameters_;
  LawView view_;
};

}  // namespace latin
