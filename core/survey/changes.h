#pragma once

#include "core/compare/comparison.h"
#include "core/geometry/hausdorff.h"
#include "core/geometry/surface_distance.h"
#include "core/survey/survey.h"

namespace headlight {

struct ChangeRules {
  /// How far the surface may move, in the file's unit. The default is 0.1% of the earlier size.
  std::optional<double> maxDistance;
  /// How many levels of 255 a colour may differ by.
  int levels = 2;
  /// Distances below the limit are measured too, with their mean and their samples.
  bool measuresAll = false;
};

/// How the triangles of a surface that has not changed differ from what they were.
enum class Remeshing {
  None,
  /// The triangles are rounded or in another order, which may flip a few pixels.
  Slight,
  /// The surface is cut into other triangles, which changes the smooth shading.
  Recut
};

struct Changes {
  /// Each sentence names a part or a clip, what has changed, and by how much.
  std::vector<std::string> ofSurface, ofClips;
  Remeshing remeshing = Remeshing::None;
  /// How far the surfaces are apart; nothing if either is empty.
  std::optional<SurfaceDistance> distance;
  /// Points of both surfaces that have moved, in the world, with their distances in the file's unit.
  std::vector<DistanceSample> samples;
  double sampleSpacing = 0;
};

/// `now` must have been made with `before` as its earlier survey.
Changes changesBetween(const Survey& before, const Survey& now, const ChangeRules& rules);

/// Whether two pictures that do not match differ by no more than the remeshing accounts for. Throws
/// InputError.
bool explainsPictures(Remeshing remeshing, const Comparison& comparison, const Image& actual,
                      const Image& expected, const Tolerance& tolerance);

}  // namespace headlight
