#pragma once

#include "core/base/vectorised.h"

namespace headlight::raster {

/// Corners are snapped to 1/256 of a pixel, as on GPUs and llvmpipe.
constexpr int subpixelBits = 8;
constexpr int subpixels = 1 << subpixelBits;

constexpr int tileBits = 6;
constexpr int tileSide = 1 << tileBits;
constexpr int tilePixels = tileSide * tileSide;

/// The pixels that are drawn, and where they take their samples.
struct Viewport {
  /// `sampleCount` is 1 or 4. The edge functions fit 32 bits if width and height add up to at most 29,000
  /// with one sample, and to 7,900 with four. With `isDepthClamped`, as with GL_DEPTH_CLAMP, the near and far
  /// planes cut nothing away.
  Viewport(ivec2 pixels, int sampleCount, bool isDepthClamped = false)
      : size(pixels),
        samples(sampleCount),
        clampsDepth(isDepthClamped),
        // The rotated grid of Sampling.
        sampleX(samples == 4 ? Int4{96, 224, 32, 160} : Int4{128, 128, 128, 128}),
        sampleY(samples == 4 ? Int4{32, 96, 160, 224} : Int4{128, 128, 128, 128}) {}

  ivec2 tiles() const { return (size + tileSide - 1) / tileSide; }
  /// Every sample lies on a multiple of 2 to this power, in subpixels.
  int gridBits() const { return samples == 4 ? 5 : 7; }
  int stepsPerPixel() const { return subpixels >> gridBits(); }

  ivec2 size;
  int samples;
  bool clampsDepth;
  /// The samples' places, in subpixels from a pixel's corner. A single sample is repeated.
  Int4 sampleX;
  Int4 sampleY;
};

}  // namespace headlight::raster
