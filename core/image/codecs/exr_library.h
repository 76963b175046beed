#pragma once

#include "core/base/late_library.h"
#include "core/base/system/descriptor.h"

// OpenEXR's C interface for RGBA half floats, which the reader and the writer share.
namespace headlight {

inline const LateLibrary& libopenexr() {
  static const LateLibrary library(OPENEXR_LIBRARY);
  return library;
}

#define OPENEXR(function) LATE_FUNCTION(libopenexr(), function)

/// The interface opens files only by name.
inline std::string pathOf(const Descriptor& file) {
  return fmt::format("/proc/self/fd/{}", file.get());
}

constexpr float largestHalf = 65504;

}  // namespace headlight
