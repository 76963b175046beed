#pragma once

#include "core/film/film.h"
#include "core/scene/frame.h"

namespace headlight {

/// A lens's distortion, for a rasteriser. A frame is drawn larger and finer through a pinhole, and the Film
/// then takes its samples from that.
class LensWarp {
 public:
  explicit LensWarp(const Lens& lens);

  const Lens& lens() const { return lens_; }

  /// Returns the frame to draw for a distorted picture that has this many samples in each pixel.
  Frame pinholeFrame(const Frame& frame, int samples) const;
  /// Returns where a place in a pixel, from 0 to 1, lies in the pinhole's picture. The result is NaN where
  /// the lens shows nothing.
  vec2 sourceOf(ivec2 pixel, vec2 within, const Lens& pinhole) const;
  /// Fills a Film from that of its pinhole frame, which has the same medium.
  void resample(const Film& undistorted, const Lens& pinhole, int samples, Film& film) const;

 private:
  Image undistort(const Image& background, const Lens& pinhole) const;

  Lens lens_;
  ivec2 gridSize_;
  /// For each corner of a pixel, its undistorted point on the image plane, with +Y down.
  std::vector<vec2> corners_;
  /// The box around the undistorted corners.
  Bounds seen_;
  /// The most that the distortion enlarges anything.
  double magnification_ = 1;
};

}  // namespace headlight
