#pragma once

#include <dlfcn.h>

namespace headlight {

/// A shared library that is loaded by the runs that need it, so that it does not slow the start of others.
class LateLibrary {
 public:
  explicit LateLibrary(const char* name) : handle_(dlopen(name, RTLD_LAZY)) {}

  explicit operator bool() const { return handle_ != nullptr; }

  template <typename Function>
  Function* find(const char* name) const {
    return reinterpret_cast<Function*>(dlsym(handle_, name));
  }

 private:
  void* handle_;
};

}  // namespace headlight

/// A function of the library, with the type that its header gives it.
#define LATE_FUNCTION(library, function) (library).find<decltype(function)>(#function)
