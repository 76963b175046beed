#pragma once

#include <functional>

#include "core/scene/frame.h"

namespace headlight {

/// The geometry as one frame sees it.
struct FramingView {
  std::shared_ptr<const std::vector<Placement>> placed;
  /// A turn and a move that put the camera's target at the origin, with the camera out along +Z.
  dmat4 worldToTarget{1};
};

struct FitRequest {
  size_t viewCount = 1;
  std::function<FramingView(size_t)> view;
  double aspect = 1;
  /// Half the picture's height at distance 1; 0 for an orthographic camera.
  double slope = 0;
  /// Whether the camera may slide along its X and Y to centre the picture.
  glm::bvec2 mayPan{false};
};

struct Fit {
  /// The camera's position relative to the target, in its own axes.
  dvec3 offset{0, 0, 1};
  /// The height of an orthographic camera's view, in world units.
  double height = 2;
};

/// The camera that shows every vertex in every view, filling 90% of the picture in the tighter direction.
Fit fitCamera(const FitRequest& request);

/// Whether every vertex is inside the picture.
bool fitsInside(const Camera& camera, const std::vector<Placement>& placed);

/// Sets `near` and `far` as close together as they can be without cutting anything.
void fitDepthRange(Camera& camera, const std::vector<Placement>& placed);

}  // namespace headlight
