#pragma once

#include <dlfcn.h>

#include "core/base/error.h"

namespace headlight {

/// A shared library that is loaded by the runs that need it, so that it does not slow the start of others.
class LateLibrary {
 public:
  explicit LateLibrary(const char* name) : name_(name), handle_(dlopen(name, RTLD_LAZY)) {}

  explicit operator bool() const { return handle_ != nullptr; }

  /// Throws MachineError if the library is missing, and names the Debian package that has it.
  void require(const Location& user, std::string_view package) const {
    if (handle_ == nullptr)
      throw MachineError("{} needs {}, which is missing; install it ('apt-get install {}')", user.file, name_,
                         package);
  }

  template <typename Function>
  Function* find(const char* name) const {
    return reinterpret_cast<Function*>(dlsym(handle_, name));
  }

 private:
  const char* name_;
  void* handle_;
};

/// A function of the library, with the type that its header gives it.
#define LATE_FUNCTION(library, function) (library).find<decltype(function)>(#function)

}  // namespace headlight
