#pragma once

#include <napi.h>

#include "laws/module.hpp"

namespace latin {

/// A user's law behind a JavaScript function. The kernels write straight into the law's memory, of which the function
/// returns a fresh view each time, since only a call can move it.
class ScriptModule : public LawModule {
 public:
  explicit ScriptModule(Napi::Function function) : function_(Napi::Persistent(function)) { run(0, 0); }

  double* records(std::size_t size) override {
    if (size > capacity_) throw Napi::RangeError::New(function_.Env(), "the law has no room for a batch");
    return records_;
  }

  void run(int count, int size) override {
    const Napi::Env env = function_.Env();
    const Napi::HandleScope scope(env);
    const Napi::Value view = function_.Value().Call({Napi::Number::New(env, count), Napi::Number::New(env, size)});
    napi_typedarray_type type;
    void* data;
    const napi_status status = napi_get_typedarray_info(env, view, &type, &capacity_, &data, nullptr, nullptr);
    if (status != napi_ok || type != napi_float64_array) throw Napi::TypeError::New(env, "the law gave no records");
    records_ = static_cast<double*>(data);
  }

 private:
  Napi::FunctionReference function_;
  double* records_ = nullptr;
  std::size_t capacity_ = 0;
};

}  // namespace latin
