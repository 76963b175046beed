#pragma once

#include "core/camera/lens.h"

namespace headlight {

struct Camera {
  /// A turn and a move. The camera looks down its −Z, with +Y up.
  dmat4 toWorld{1};
  Lens lens;
  /// An orthographic camera's `near` may be negative.
  double near = 0.1;
  double far = 100;

  bool operator==(const Camera&) const = default;
  dvec3 position() const { return toWorld[3]; }
  dmat4 worldToView() const { return dmat4(glm::transpose(dmat3(toWorld))) * translation(-position()); }
};

}  // namespace headlight
