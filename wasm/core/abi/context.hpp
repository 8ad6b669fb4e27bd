#pragma once

#include <algorithm>
#include <memory>
#include <string>
#include <unordered_map>

#include "abi.h"
#include "support/host.hpp"

/// Owns the objects of one solve, behind handles that are never reused.
struct LatinContext {
  LatinContext(const latin::Kernels& kernels, std::unique_ptr<latin::Scheduler> threads)
      : scheduler(std::move(threads)), host{kernels, *scheduler} {}

  template <class T>
  LatinStatus give(std::shared_ptr<T> object, LatinHandle* handle) {
    objects.emplace(*handle = ++lastHandle, Entry{kindOf<T>(), std::move(object)});
    return LATIN_STATUS_OK;
  }

  /// Null unless the handle names a living object of this type.
  template <class T>
  std::shared_ptr<T> find(LatinHandle handle) const {
    const auto found = objects.find(handle);
    if (found == objects.end() || found->second.kind != kindOf<T>()) return nullptr;
    return std::static_pointer_cast<T>(found->second.object);
  }

  LatinStatus fail(LatinStatus status, const char* call, const char* problem) {
    error = std::string(call) + ": " + problem;
    return status;
  }

  struct Entry {
    const void* kind;
    std::shared_ptr<void> object;
  };

  template <class T>
  static const void* kindOf() {
    static char tag;
    return &tag;
  }

  std::unique_ptr<latin::Scheduler> scheduler;
  latin::Host host;
  std::unordered_map<LatinHandle, Entry> objects;
  LatinHandle lastHandle = 0;
  std::string error;
};

/// Declares `name` as the object behind a handle, or fails the call.
#define LATIN_FIND(Type, name, handle)           \
  const auto name = context->find<Type>(handle); \
  if (!name) return context->fail(LATIN_STATUS_BAD_HANDLE, __func__, #handle " is not a living " #Type)

#define LATIN_REQUIRE(condition) \
  if (!(condition)) return context->fail(LATIN_STATUS_BAD_ARGUMENT, __func__, "requires " #condition)

namespace latin {

inline bool allWithin(const int32_t* values, int count, int low, int end) {
  return std::all_of(values, values + count, [&](int value) { return low <= value && value < end; });
}

}  // namespace latin
