#pragma once

#include "core/raster/clipping.h"

// The viewport transformation: from clip space to the window, where corners are snapped to subpixels.
namespace headlight::raster {

/// a·b + c·d, of numbers below 2²³. It is exact up to about 2³⁰, and stays there for anything larger.
template <int lanes>
Ints<lanes> saturatedSum(const Ints<lanes>& a, const Ints<lanes>& b, const Ints<lanes>& c,
                         const Ints<lanes>& d) {
  using Wrapping = typename VectorOf<uint32_t, lanes>::Type;
  const auto lowBits = Ints<lanes>(Wrapping(a) * Wrapping(b) + Wrapping(c) * Wrapping(d));
  const Floats<lanes> rough =
      toFloats<lanes>(a) * toFloats<lanes>(b) + toFloats<lanes>(c) * toFloats<lanes>(d);
  constexpr int far = 1 << 30;
  return rough > 0x1p30F ? far : rough < -0x1p30F ? -far : lowBits;
}

/// The pixels from `first` to `last` along one axis, both included.
template <int lanes>
struct PixelRange {
  Ints<lanes> first;
  Ints<lanes> last;
};

/// One coordinate of the three corners.
template <int lanes>
struct WindowAxis {
  WindowAxis(const ClipTriangles<lanes>& clip, size_t axis, int size) {
    // Floats from 2²³ up are whole numbers, so adding that rounds to the nearest.
    constexpr float whole = 1 << 23;
    const float half = static_cast<float>(size) / 2;
#pragma GCC unroll 3
    for (size_t i = 0; i < 3; ++i) {
      exact[i] = clip[i][axis] / clip[i][3] * half + half;
      // The bound keeps the sums of a lane that does not count from overflowing.
      snapped[i] = least(Ints<lanes>(exact[i] * float{subpixels} + whole) & 0x7FFFFF,
                         Ints<lanes>{} + size * subpixels);
    }
  }

  /// Whether the corners lie on both sides of some pixel's sample at this offset.
  Ints<lanes> spans(int offset) const {
    return (low() - 1 - offset) >> subpixelBits < (high() - offset) >> subpixelBits;
  }

  /// Returns the pixels that may have a sample between the corners.
  PixelRange<lanes> pixels(const Viewport& viewport) const {
    const int margin = 1 << viewport.gridBits();
    return {(low() + margin - 1) >> subpixelBits, (high() - margin) >> subpixelBits};
  }

  Ints<lanes> low() const {
    return least(snapped[0], least(snapped[1], snapped[2]));
  }
  Ints<lanes> high() const {
    return greatest(snapped[0], greatest(snapped[1], snapped[2]));
  }

  /// The exact coordinates are in pixels, and the snapped ones in subpixels.
  std::array<Floats<lanes>, 3> exact;
  std::array<Ints<lanes>, 3> snapped;
};

/// A triangle in each lane. Only those within the frustum make sense.
template <int lanes>
struct WindowTriangles {
  WindowTriangles(const ClipTriangles<lanes>& clip, const Viewport& viewport)
      : x(clip, 0, viewport.size.x), y(clip, 1, viewport.size.y), depth(WindowAxis<lanes>(clip, 2, 1).exact) {
    const Ints<lanes> area = saturatedSum<lanes>(x.snapped[1] - x.snapped[0], y.snapped[2] - y.snapped[0],
                                                 y.snapped[0] - y.snapped[1], x.snapped[2] - x.snapped[0]);
    winding = (area < 0) - (area > 0);
  }

  /// Returns a bit for each triangle whose bounding box has a sample in it.
  unsigned mayCoverSample(const Viewport& viewport) const {
    Ints<lanes> may{};
#pragma GCC unroll 4
    for (int i = 0; i < 4; ++i) may |= x.spans(viewport.sampleX[i]) & y.spans(viewport.sampleY[i]);
    return bitsOf(may);
  }

  WindowAxis<lanes> x;
  WindowAxis<lanes> y;
  /// The corners' depths run from 0 to 1.
  std::array<Floats<lanes>, 3> depth;
  /// Each lane holds a value of Winding.
  Ints<lanes> winding;
};

}  // namespace headlight::raster
