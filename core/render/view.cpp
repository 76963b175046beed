#include "core/render/view.h"

namespace headlight {

View::View(const Camera& camera, ivec2 pictureSize)
    : camera_(camera),
      pictureSize_(pictureSize),
      unit_(camera.orthographic ? camera.halfHeight : std::sqrt(camera.near * camera.far)),
      worldToView_(scaling(dvec3(1 / unit_)) * camera.worldToView()) {}

dmat4 View::viewToClip(const Window& window) const {
  const double near = camera_.near / unit_;
  const double far = camera_.far / unit_;
  const double halfHeight = camera_.orthographic ? camera_.halfHeight / unit_ : camera_.halfHeight;
  dmat4 projection(0);
  projection[0][0] = pictureSize_.y / pictureSize_.x / halfHeight;
  projection[1][1] = -1 / halfHeight;
  if (camera_.orthographic) {
    projection[2][2] = -2 / (far - near);
    projection[3] = {0, 0, -(far + near) / (far - near), 1};
  } else {
    projection[2] = {0, 0, -(far + near) / (far - near), -1};
    projection[3][2] = -2 * far * near / (far - near);
  }
  const dvec2 centre = (window.corner * 2.0 + window.size) / pictureSize_ - 1.0;
  return scaling(dvec3(pictureSize_ / window.size, 1)) * translation(dvec3(-centre, 0)) * projection;
}

}  // namespace headlight
