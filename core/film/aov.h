#pragma once

#include <string>

#include "core/image/image.h"
#include "core/scene/aov_table.h"

namespace headlight {

/// How the header of Headlight's .npy files ends. NumPy's format has no room for a mark but in its spaces.
constexpr std::string_view npyMakersMark = "),     }";

/// One AOV of one frame, row by row from the top.
struct AovImage {
  const Aov* aov;
  ivec2 size;
  /// An Rgb8 is kept here.
  Image colors;
  /// Any other type is kept here, with three numbers for each pixel of a Point.
  std::vector<float> numbers;
  /// The highest id that any frame may have, so that a sequence's files are all of one kind.
  size_t highestId = 0;

  /// It starts with nothing in it.
  AovImage(const Aov* kind, ivec2 pixels);

  size_t channels() const { return aov->type == PixelType::Point ? 3 : 1; }
  /// An AOV with one channel takes only x.
  void set(size_t pixel, const vec3& value);
  void copy(size_t pixel, const AovImage& from, size_t fromPixel);
  vec3 pointAt(size_t pixel) const {
    return {numbers[3 * pixel], numbers[3 * pixel + 1], numbers[3 * pixel + 2]};
  }
  bool isBlank() const;

  /// The bytes of its file.
  std::string encode() const;
};

}  // namespace headlight
