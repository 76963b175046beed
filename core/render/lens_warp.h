#pragma once

#include "core/scene/frame.h"

namespace headlight {

/// Distorts pictures as a lens does. A frame is drawn larger and finer through a pinhole, and each pixel is
/// then looked up in that.
class LensWarp {
 public:
  explicit LensWarp(const Lens& lens);

  const Lens& lens() const { return lens_; }

  /// For a picture with this many samples in each pixel.
  Frame pinholeFrame(const Frame& frame, int samples) const;
  /// Where a place in a pixel, from 0 to 1, lies in the pinhole's picture. It is not a number where the lens
  /// shows nothing.
  vec2 sourceOf(ivec2 pixel, vec2 within, const Lens& pinhole) const;
  /// The picture of a frame with these settings, from that of its pinhole frame.
  Image distort(const Image& drawn, const Lens& pinhole, const Settings& settings) const;

 private:
  Image undistort(const Image& background, const Lens& pinhole) const;

  Lens lens_;
  ivec2 gridSize_;
  /// For each corner of a pixel, its undistorted point on the image plane, with +Y down.
  std::vector<vec2> corners_;
  /// Of those.
  Bounds seen_;
  /// The most that the distortion enlarges anything.
  double magnification_ = 1;
};

}  // namespace headlight
