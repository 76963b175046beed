#pragma once

#include <vector>

#include "core/film/tiles.h"

namespace headlight {

/// How a pixel gets its samples: it is drawn as `scale` × `scale` smaller ones, each of which takes 1 or 4.
/// Those 4 come from multisampling where possible, and else from 4 passes that are shifted to the same spots.
struct Sampling {
  int scale = 1;
  int multisamples = 1;
  /// Each pass has a shift, in drawn pixels.
  std::vector<dvec2> shifts = {dvec2(0)};
  int tileSide = usualTileSide;

  static Sampling choose(int samples, bool canMultisample);
  /// Trades the scale for more passes, so that the picture fits in one tile. Glass needs that, since it shows
  /// what lies elsewhere in the picture.
  void avoidTiles(ivec2 picture);

  bool isOnePass() const { return scale == 1 && shifts.size() == 1; }
};

/// Where and when the camera looks for one sample of a pixel.
struct CameraSample {
  /// The offset from the pixel's centre, in pixels.
  dvec2 inPixel;
  /// The place in the unit disc that stands for the lens.
  dvec2 onLens;
  /// The share of the shutter's open time, from −1/2 to 1/2.
  double inShutter;
};

/// Covers the pixel, the lens and the shutter evenly.
std::vector<CameraSample> cameraSamples(int count, bool hasAperture);

}  // namespace headlight
