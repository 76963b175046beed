#pragma once

#include <string>

#include "core/base/error.h"
#include "core/image/image.h"

namespace headlight {

/// How much two pictures may differ and still match.
struct Tolerance {
  /// Levels of 255, in any channel.
  int levels = 2;
  /// A number of pixels, or a percentage of all.
  double maxDiff = 0;
  bool maxDiffIsPercent = false;
  /// Edge noise counts like any other difference.
  bool exact = false;

  /// Takes "COUNT" or "PERCENT%". Throws InputError.
  void setMaxDiff(std::string_view text, const Location& where);
};

enum class Mark : uint8_t { Same, EdgeNoise, Different };

struct Comparison {
  bool matches = false;
  ivec2 actualSize{0};
  ivec2 expectedSize{0};
  size_t different = 0;
  size_t edgeNoise = 0;
  // These describe the different pixels, if there are any.
  int largestDifference = 0;
  double meanDifference = 0;
  ivec2 worstPixel{0};
  ivec2 firstCorner{0};
  ivec2 lastCorner{0};

  bool sizesAgree() const { return actualSize == expectedSize; }
  /// How many pixels differ, by how much, and where.
  std::string describe() const;
};

/// docs/golden-tests.md has the rules. Colours under alpha 0 are set to black in both images. `marks` gets an
/// entry for each pixel if the sizes agree.
Comparison compareImages(Image& actual, Image& expected, const Tolerance& tolerance,
                         std::vector<Mark>& marks);

/// A pale copy of the expected image, with differences in red and edge noise in blue. With no marks, as for
/// images of different sizes, it is all red.
Image diffImage(const Image& expected, const std::vector<Mark>& marks);

}  // namespace headlight
