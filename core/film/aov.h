#pragma once

#include <string>

#include "core/image/image.h"
#include "core/scene/aov_table.h"

namespace headlight {

/// Headlight knows its own .npy files by these spaces, since NumPy's header has no other room for a mark.
constexpr std::string_view npyMakersMark = "),     }";

/// One AOV of one frame, row by row from the top.
struct AovImage {
  const Aov* aov;
  ivec2 size;
  /// The pixels of an Rgb8 AOV. Every other type leaves it empty.
  Image colors;
  /// The values of every other type: three for each pixel of a Point, and otherwise one.
  std::vector<float> numbers;
  /// The highest id that any frame may have, so that a sequence's files are all of one kind.
  size_t highestId = 0;

  /// Every pixel starts with the value that the AOV has where no surface is.
  AovImage(const Aov* kind, ivec2 pixels);

  size_t channels() const { return aov->type == PixelType::Point ? 3 : 1; }
  /// An AOV with one channel takes only x.
  void set(size_t pixel, const vec3& value);
  void copy(size_t pixel, const AovImage& from, size_t fromPixel);
  vec3 pointAt(size_t pixel) const {
    return {numbers[3 * pixel], numbers[3 * pixel + 1], numbers[3 * pixel + 2]};
  }
  bool isBlank() const;

  /// Returns the bytes of the AOV's .png or .npy file.
  std::string encode() const;
};

}  // namespace headlight
