#pragma once

#include "core/compare/edge_noise.h"
#include "core/compare/tolerance.h"
#include "core/image/frames/frame_reader.h"

namespace headlight {

/// What a picture's values are, where that changes the rules.
enum class Content {
  Any,
  /// The numbers of a mask, which are equal or not.
  Ids,
  /// A depth or position AOV, which has edges as a colour picture does.
  Geometry
};

/// Tells the content from a file's name, by the endings of Headlight's AOVs.
Content contentOf(std::string_view name);

/// The result of comparing two frames.
struct Comparison {
  bool matches = false;
  /// The frame's number, if the files are animations.
  std::optional<size_t> frame;
  ivec2 actualSize{0};
  ivec2 expectedSize{0};
  /// Why the frames cannot be compared; empty if they can.
  std::string mismatch;
  size_t different = 0;
  size_t edgeNoise = 0;
  size_t ignored = 0;
  // These describe the different pixels, if there are any.
  /// What the differences count: "levels", or nothing for a file's own units.
  std::string unit;
  double largestDifference = 0;
  double meanDifference = 0;
  ivec2 worstPixel{0};
  ivec2 firstCorner{0};
  ivec2 lastCorner{0};

  /// How many pixels differ, by how much, and where.
  std::string describe() const;
  auto members() {
    return std::tie(matches, frame, actualSize, expectedSize, mismatch, different, edgeNoise, ignored, unit,
                    largestDifference, meanDifference, worstPixel, firstCorner, lastCorner);
  }
};

/// docs/comparison.md has the rules. Both frames are left with an `image` that shows them, in which clear
/// pixels are black. `marks` gets an entry for each pixel, unless there is a mismatch. Throws InputError.
Comparison compareFrames(StoredFrame& actual, StoredFrame& expected, const Tolerance& tolerance,
                         Content content, std::vector<Mark>& marks);

/// Whether the pictures agree in the means of large blocks, as they do when only their edges and the
/// filtering of their textures differ. The means may differ by `moreLevels` beyond the tolerance. Throws
/// InputError.
bool matchesCoarsely(const Image& actual, const Image& expected, const Tolerance& tolerance, int moreLevels);

/// A pale copy of the expected image, with differences in red, edge noise in blue, and what was ignored under
/// yellow stripes. With no marks it is all red.
Image diffImage(const Image& expected, const std::vector<Mark>& marks);

}  // namespace headlight
