#pragma once

#include <functional>

#include "core/base/log.h"
#include "core/image/environment/environment.h"
#include "core/image/image.h"

// OpenEXR in any compression, through its own library. The decoders throw InputError.
namespace headlight {

inline bool isExr(std::string_view bytes) {
  return bytes.starts_with("v/1\x01");
}

/// An EXR holds linear values, and does not say what of.
struct ExrImage {
  /// The values taken as linear light, and encoded as sRGB.
  Image asColors;
  Image asNumbers;
};

ExrImage decodeExr(std::string_view bytes, const Location& where);

/// Reads an environment, and halves it to at most 4096 pixels a side. It keeps values that are too large for
/// a half float.
Panorama decodeExrPanorama(std::string_view bytes, const Location& where, Log& log);

/// Writes half floats with ZIP compression. Throws MachineError, which names `output`.
std::string encodeExr(ivec2 size, bool hasAlpha, const std::function<vec4(size_t pixel)>& lightAt,
                      const Location& output);

}  // namespace headlight
