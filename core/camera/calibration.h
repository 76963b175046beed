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
  /// Of the picture whose pixels the other values count. Without it, they count those of any picture.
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

/// Between a camera-to-world matrix in OpenGL's convention and one in this. It works both ways.
inline dmat4 convertAxes(const dmat4& toWorld, Convention convention) {
  return convention == Convention::OpenCv ? toWorld * scaling({1, -1, -1}) : toWorld;
}

/// One of a data set's cameras.
struct CalibratedCamera {
  Location where;
  /// Of its image, as the file has it.
  std::string image;
  /// See Camera.
  dmat4 toWorld{1};
  Intrinsics intrinsics;
  /// The file's own.
  Convention convention = Convention::OpenGl;
  /// What took it from the file's world to the model's.
  dmat4 fileToModel{1};
  /// What its picture is called: a relative path with no ending, which never leads upwards.
  std::string name;
  /// Only Headlight's own files have one.
  std::optional<double> time;

  /// Into another world, which may also have another unit.
  void moveBy(const dmat4& change);
};

}  // namespace headlight
