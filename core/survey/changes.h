#pragma once

#include "core/geometry/hausdorff.h"
#include "core/geometry/surface_distance.h"
#include "core/survey/survey.h"

namespace headlight {

struct ChangeRules {
  /// In the file's unit. Without it, 0.1% of the earlier size.
  std::optional<double> maxDistance;
  /// How many levels of 255 a colour may differ by.
  int levels = 2;
  /// Distances below the limit are measured too, with their mean and their samples.
  bool measuresAll = false;
};

struct Changes {
  /// Each sentence names a part or a clip, what has changed, and by how much.
  std::vector<std::string> ofSurface, ofClips;
  /// Nothing if either surface is empty.
  std::optional<SurfaceDistance> distance;
  /// Points of both surfaces that have moved, in the world, with their distances in the file's unit.
  std::vector<DistanceSample> samples;
  double sampleSpacing = 0;
};

/// `now` must have been made with `before` as its earlier survey.
Changes changesBetween(const Survey& before, const Survey& now, const ChangeRules& rules);

}  // namespace headlight
