#include "abi/context.hpp"

int32_t latin_abi_version(void) { return LATIN_ABI_VERSION; }

void latin_context_destroy(LatinContext* context) { delete context; }

const char* latin_context_error(LatinContext* context) { return context->error.c_str(); }

LatinStatus latin_release(LatinContext* context, LatinHandle object) {
  if (context->objects.erase(object) == 0) return context->fail(LATIN_STATUS_BAD_HANDLE, __func__, "no such object");
  return LATIN_STATUS_OK;
}

LatinStatus latin_release_others(LatinContext* context, const int32_t* kept, int32_t kept_count) {
  const int32_t* end = kept + kept_count;
  std::erase_if(context->objects, [&](const auto& entry) { return std::find(kept, end, entry.first) == end; });
  return LATIN_STATUS_OK;
}
