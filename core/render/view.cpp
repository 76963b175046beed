#include "core/render/view.h"

namespace headlight {

View::View(const Camera& camera)
    : camera_(camera),
      unit_(camera.lens.isOrthographic ? camera.lens.extent().y / 2 : std::sqrt(camera.near * camera.far)),
      lens_(camera.lens.zoomed(camera.lens.isOrthographic ? unit_ : 1)),
      worldToView_(scaling(dvec3(1 / unit_)) * camera.worldToView()) {}

float View::windowDepthOf(float depth) const {
  const double share = (depth * unit_ - camera_.near) / (camera_.far - camera_.near);
  return static_cast<float>(lens_.isOrthographic ? share : share * camera_.far / (depth * unit_));
}

float View::depthAt(float windowDepth) const {
  const double along = windowDepth * (camera_.far - camera_.near);
  return static_cast<float>(
      (lens_.isOrthographic ? camera_.near + along : camera_.near * camera_.far / (camera_.far - along)) /
      unit_);
}

dmat4 View::viewToClip(const Window& window) const {
  const dvec2 centre = (window.corner * 2.0 + window.size) / lens_.size - 1.0;
  return scaling(dvec3(lens_.size / window.size, 1)) * translation(dvec3(-centre, 0)) *
         lens_.projection(camera_.near / unit_, camera_.far / unit_);
}

}  // namespace headlight
