#pragma once

#include "core/camera/lens.h"

namespace headlight {

struct Camera {
  /// The pose is rigid. The camera looks down its −Z, with +Y up.
  dmat4 toWorld{1};
  Lens lens;
  /// An orthographic camera's `near` may be negative.
  double near = 0.1;
  double far = 100;
  /// The diameter of a thin lens in world units, or 0 for a pinhole.
  double aperture = 0;
  /// The depth of the plane that the thin lens shows sharply.
  double focus = 1;

  bool operator==(const Camera&) const = default;
  dvec3 position() const { return toWorld[3]; }
  dmat4 worldToView() const { return dmat4(glm::transpose(dmat3(toWorld))) * translation(-position()); }

  /// The pinhole at a place in the lens's unit disc. It sees the sharp plane just as the lens's centre does.
  Camera throughLens(dvec2 place) const {
    const dvec2 offset = place * aperture / 2.0;
    Camera pinhole{toWorld * translation(dvec3(offset, 0)), lens, near, far};
    pinhole.lens.principalPoint += lens.focalLength * offset * dvec2(1, -1) / focus;
    return pinhole;
  }
  /// The diameter in pixels of the disc that a point at this depth is blurred to.
  double circleOfConfusion(double depth) const {
    return aperture * largest(lens.focalLength) * std::abs(1 / focus - 1 / depth);
  }
};

}  // namespace headlight
