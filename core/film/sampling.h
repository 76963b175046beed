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
  /// Glass shows what lies elsewhere in the picture, which must then be in the same tile. To that end the
  /// scale is given up for more passes.
  void avoidTiles(ivec2 picture);
  /// Takes the same samples at half the scale, in four times as many passes.
  void halveScale();

  bool isOnePass() const { return scale == 1 && shifts.size() == 1; }
};

/// Where and when the camera looks for one sample of a pixel.
struct CameraSample {
  /// In pixels from the centre.
  dvec2 inPixel;
  /// In the unit disc.
  dvec2 onLens;
  /// From −1/2 to 1/2 of the time that the shutter is open.
  double inShutter;
};

/// A blurred pixel has this many edge samples, each of which is the mean light of its own camera samples.
constexpr int blurredEdgeSamples = 4;

/// Gives one edge sample `count` camera samples. Those of all four cover the lens and the shutter evenly, and
/// lie at the spots of a sharp pixel that has `samples`, which is at least 4.
std::vector<CameraSample> cameraSamples(int edgeSample, int count, int samples);

}  // namespace headlight
