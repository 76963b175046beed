#include "core/camera/calibration.h"

namespace headlight {

Lens Intrinsics::lensFor(ivec2 picture) const {
  const dvec2 own = size.value_or(picture);
  dvec2 focal = focalLength;
  // With no size to go by, an angle across stands for both, so that pixels stay square.
  const bool hasBothAngles = size && focal.x == 0;
  if (focal == dvec2(0) && angle.x > 0) focal.x = own.x / 2 / std::tan(angle.x / 2);
  if (focal.y == 0 && angle.y > 0 && (focal.x == 0 || hasBothAngles))
    focal.y = own.y / 2 / std::tan(angle.y / 2);
  if (focal.x == 0 || focal.y == 0) focal = dvec2(largest(focal));
  const Lens lens{isOrthographic, focal, {cx.value_or(own.x / 2), cy.value_or(own.y / 2)}, own, distortion};
  return own == dvec2(picture) ? lens : lens.resized(picture);
}

void CalibratedCamera::moveBy(const dmat4& change) {
  toWorld = change * toWorld * scaling(dvec3(1 / glm::length(change[0])));
  fileToModel = change * fileToModel;
}

}  // namespace headlight
