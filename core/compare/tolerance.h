#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "core/base/error.h"
#include "core/base/math.h"

namespace headlight {

/// Some pixels that are not compared.
struct IgnoredRegion {
  /// The region as the user wrote it: "x,y,w,h", or a mask's name.
  std::string text;
  /// Where the mask's file is, once it has been found. Empty for a rectangle.
  std::filesystem::path mask;

  /// Gives x, y, width and height, or nothing for a mask. Throws InputError for numbers that are no
  /// rectangle.
  std::optional<glm::ivec4> rectangle(const Location& where = {}) const;
  auto members() { return std::tie(text, mask); }
};

/// A value of --tolerance.
struct Amount {
  double value = 0;
  bool hasPoint = false;
};

/// How much two pictures may differ and still match.
struct Tolerance {
  /// How far any channel of an image of whole numbers may differ, at the image's own depth.
  int levels = 2;
  /// How far an EXR or a .npy may differ, in its own units. Without it, a small share of each value is
  /// allowed.
  std::optional<double> floats;
  /// How many pixels may differ, as a count or as a percentage of all.
  double maxDiff = 0;
  bool maxDiffIsPercent = false;
  /// Edge noise counts like any other difference.
  bool exact = false;
  std::vector<IgnoredRegion> ignored;

  /// Takes "COUNT" or "PERCENT%". Throws InputError.
  void setMaxDiff(std::string_view text, const Location& where);
  /// A whole number is in levels, and one with a point is for floats. A lone 0, or a lone whole number with a
  /// point such as 2.0, sets both.
  void setAmounts(const std::vector<Amount>& amounts);
  auto members() { return std::tie(levels, floats, maxDiff, maxDiffIsPercent, exact, ignored); }
};

/// A tolerance does not suit the pictures, though nothing is wrong with them.
class ToleranceError : public InputError {
 public:
  using InputError::InputError;
};

/// For each pixel, whether some region has it. Empty if there are no regions. Throws ToleranceError for a
/// mask of another size, or if no pixel is left.
std::vector<bool> ignoredPixels(const std::vector<IgnoredRegion>& regions, ivec2 size);

}  // namespace headlight
