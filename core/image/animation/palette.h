#pragma once

#include <string>
#include <unordered_map>

#include "core/image/image.h"

namespace headlight {

/// Counts the colours of the pixels that are at least half opaque.
class ColorCensus {
 public:
  void add(const Image& image);

  /// At most `most` colours that stand for all those counted: median cut, refined by k-means. A colour that
  /// covers a large area, as a background does, is kept exactly.
  std::vector<vec3> palette(size_t most) const;

 private:
  std::unordered_map<uint32_t, uint32_t> counts_;
};

/// A palette index for each pixel; `clearIndex` where it is less than half opaque. Colours between two
/// entries get an ordered dither, which hides bands, and which stands still from frame to frame.
std::string ditherToPalette(const Image& image, const std::vector<vec3>& palette, uint8_t clearIndex);

}  // namespace headlight
