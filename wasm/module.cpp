// The entry points that only the WASM module has: its context, users' laws, and memory for the arrays that calls pass.
#include <cstdlib>
#include <vector>

#include "abi/context.hpp"
#include "laws/module.hpp"

namespace latin::simd128 {
extern const Kernels kernels;
}

extern "C" __attribute__((import_module("env"), import_name("latin_module_run"))) void latin_module_run(
    LatinModule module, double* records, int32_t count, int32_t size);

namespace {

/// The host copies the records to the law's own memory and back.
struct ImportedModule : latin::LawModule {
  double* records(std::size_t size) override {
    if (values.size() < size) values.resize(size);
    return values.data();
  }
  void run(int count, int size) override { latin_module_run(handle, values.data(), count, size); }

  LatinModule handle = 0;
  std::vector<double> values;
};

}  // namespace

extern "C" {

LATIN_API LatinModule latin_module_create(LatinContext* context) {
  const auto module = std::make_shared<ImportedModule>();
  context->give<latin::LawModule>(module, &module->handle);
  return module->handle;
}

LATIN_API LatinContext* latin_context_create(void) {
  return new LatinContext(latin::simd128::kernels, std::make_unique<latin::Scheduler>());
}

LATIN_API void* latin_allocate(uint32_t bytes) { return std::malloc(bytes); }
LATIN_API void latin_free(void* memory) { std::free(memory); }
}
