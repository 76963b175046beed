#pragma once

#include "core/scene/frame.h"

namespace headlight {

/// A rectangle of the picture, in pixels from its top left. It may reach past the picture's edges.
struct Window {
  dvec2 corner{0};
  dvec2 size{1};
};

/// The space that shaders work in: the camera's, scaled so that the scene is about one unit deep. That keeps
/// floats in range for microns and kilometres alike.
class View {
 public:
  explicit View(const Camera& camera);

  const Camera& camera() const { return camera_; }
  const dmat4& worldToView() const { return worldToView_; }
  dmat4 viewToWorld() const { return camera_.toWorld * scaling(dvec3(unit_)); }
  /// Returns the camera's lens, scaled for view units.
  const Lens& lens() const { return lens_; }
  double worldUnitsPerViewUnit() const { return unit_; }

  /// These convert between a depth in view units and the value from 0 to 1 that a depth buffer has for it.
  float windowDepthOf(float depth) const;
  float depthAt(float windowDepth) const;

  /// The projection that fills the viewport with a window. It is upside down, so that rows are read back top
  /// first; that makes front faces clockwise.
  dmat4 viewToClip(const Window& window) const;

 private:
  Camera camera_;

  double unit_;
  Lens lens_;
  dmat4 worldToView_;
};

}  // namespace headlight
