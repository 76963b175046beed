#pragma once

#include <string>

#include "core/base/error.h"
#include "core/base/range.h"
#include "core/camera/lens.h"

namespace headlight {

/// A lens as a file states it. What it leaves out follows from the picture's size.
struct Intrinsics {
  static constexpr Range focalRange{1e-12, 1e12, "above 0"};
  static constexpr Range otherRange{-1e9, 1e9, "within a billion of 0"};

  bool isOrthographic = false;
  /// The size of the picture whose pixels the other values count. If unset, they count the drawn picture's.
  std::optional<ivec2> size;
  /// At least one of these four is above 0, and 0 is unknown. The angles are whole fields of view, in
  /// radians.
  dvec2 focalLength{0};
  dvec2 angle{0};
  std::optional<double> cx, cy;
  Distortion distortion;

  Lens lensFor(ivec2 picture) const;
};

/// The axes of a camera's own space. OpenGL's looks down −Z with +Y up, and OpenCV's down +Z with +Y down.
enum class Convention { OpenGl, OpenCv };

/// Converts a camera-to-world matrix from OpenGL's convention to the given one, or back.
inline dmat4 convertAxes(const dmat4& toWorld, Convention convention) {
  return convention == Convention::OpenCv ? toWorld * scaling({1, -1, -1}) : toWorld;
}

/// One of a data set's cameras.
struct CalibratedCamera {
  Location where;
  /// The path of the camera's image, as the data set writes it.
  std::string image;
  /// The pose is rigid, and in OpenGL's convention whatever the file's is.
  dmat4 toWorld{1};
  Intrinsics intrinsics;
  /// The convention that the data set's file is written in.
  Convention convention = Convention::OpenGl;
  /// The transform that took the camera from the file's world to the model's.
  dmat4 fileToModel{1};
  /// The name of the picture to draw: a relative path with no ending, which never leads upwards.
  std::string name;
  /// Only camera files that Headlight wrote give a time.
  std::optional<double> time;

  /// Moves the camera into another world, which may also have another unit.
  void moveBy(const dmat4& change);
};

}  // namespace headlight
