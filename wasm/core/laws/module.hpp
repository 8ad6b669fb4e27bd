#pragma once

#include <cstddef>

namespace latin {

/// A user's law, which lives in a WebAssembly instance of the host. Only the thread that calls the ABI may use it.
/// If the law fails, `run` does not return: the host's exception unwinds the call.
class LawModule {
 public:
  virtual ~LawModule() = default;

  /// Room for `size` values, laid out as LatinExchange says. It may move during `run`, with its contents.
  virtual double* records(std::size_t size) = 0;
  /// Advances the first `count` records, of `size` values each, in place.
  virtual void run(int count, int size) = 0;
};

}  // namespace latin
