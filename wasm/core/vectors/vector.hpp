#pragma once

#include <memory>

#include "support/buffer.hpp"

namespace latin {

/// A range of doubles in shared storage. Copies and slices see the same values.
class Vector {
 public:
  explicit Vector(int size = 0) : storage_(std::make_shared<Buffer<double>>(size)), size_(size) {}

  double* data() const { return storage_->data() + offset_; }
  int size() const { return size_; }
  bool alignedTo(int width) const { return offset_ % width == 0; }

  Vector slice(int offset, int size) const {
    Vector part = *this;
    part.offset_ += offset;
    part.size_ = size;
    return part;
  }

 private:
  std::shared_ptr<Buffer<double>> storage_;
  int offset_ = 0;
  int size_;
};

}  // namespace latin
