#pragma once

#include "core/camera/distortion.h"

namespace headlight {

/// Takes a camera's space to pixels, which count from the picture's top left corner. The image plane lies at
/// depth 1, or anywhere for an orthographic lens.
struct Lens {
  bool isOrthographic = false;
  /// Pixels for each unit of the image plane, across and down.
  dvec2 focalLength{0.5};
  /// Where the camera's axis meets the picture.
  dvec2 principalPoint{0.5};
  dvec2 size{1};
  /// The Integrator applies the distortion. The functions here leave it out.
  Distortion distortion;

  /// Both have square pixels, and their axis in the picture's middle. `slope` is tan(vertical field / 2).
  static Lens perspective(double slope, dvec2 size = dvec2(1));
  static Lens orthographic(double height, dvec2 size = dvec2(1));

  bool operator==(const Lens&) const = default;

  /// The same view from top to bottom, in a picture of another size.
  Lens resized(dvec2 newSize) const;
  Lens zoomed(double factor) const;

  /// A pixel's place on the image plane, with +Y up.
  dvec2 planePointAt(dvec2 pixel) const { return (pixel - principalPoint) * dvec2(1, -1) / focalLength; }
  /// The picture's corners on the image plane.
  dvec2 bottomLeft() const { return planePointAt({0, size.y}); }
  dvec2 topRight() const { return planePointAt({size.x, 0}); }
  /// The picture's width and height on the image plane.
  dvec2 extent() const { return size / focalLength; }
  /// How many times larger the view is at a depth than on the image plane.
  double spreadAt(double depth) const { return isOrthographic ? 1 : depth; }

  /// Returns the matrix to GL's clip space, with y running down as pixels do.
  dmat4 projection(double near, double far) const;
};

}  // namespace headlight
