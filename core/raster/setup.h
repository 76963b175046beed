#pragma once

#include "core/raster/assembly.h"
#include "core/raster/clipping.h"

// Triangle set-up: from clip space to the window, where corners are snapped and hidden faces culled.
namespace headlight::raster {

/// The pixels from `first` to `last`, both included.
struct PixelBox {
  ivec2 first;
  ivec2 last;
};

class WindowTriangle {
 public:
  WindowTriangle(Float4 a, Float4 b, Float4 c) : exact{a, b, c}, snapped{snap(a), snap(b), snap(c)} {
    const Int4 ab = snapped[1] - snapped[0];
    const Int4 ac = snapped[2] - snapped[0];
    doubleArea = int64_t{ab[0]} * ac[1] - int64_t{ab[1]} * ac[0];
  }

  Winding winding() const { return doubleArea > 0 ? Winding::CounterClockwise : Winding::Clockwise; }

  /// Whether any sample lies in its bounding box.
  bool mayCoverSample(const Viewport& viewport) const {
    const auto holdsOne = [&](int axis, Int4 offsets) {
      return (low()[axis] - 1 - offsets) >> subpixelBits < (high()[axis] - offsets) >> subpixelBits;
    };
    return anyLane(holdsOne(0, viewport.sampleX) & holdsOne(1, viewport.sampleY));
  }

  /// The pixels that may have a sample in it.
  PixelBox box(const Viewport& viewport) const {
    const int margin = 1 << viewport.gridBits();
    const Int4 first = (low() + margin - 1) >> subpixelBits;
    const Int4 last = (high() - margin) >> subpixelBits;
    return {{first[0], first[1]}, {last[0], last[1]}};
  }

  /// x and y in pixels, and depth.
  std::array<Float4, 3> exact;
  /// x and y in subpixels.
  std::array<Int4, 3> snapped;
  int64_t doubleArea;

 private:
  /// Floats from 2²³ up are whole numbers, so adding that rounds to the nearest.
  static Int4 snap(Float4 p) {
    constexpr float whole = 1 << 23;
    const Float4 rounded = p * Float4{subpixels, subpixels, 0, 0} + whole;
    return (std::bit_cast<Int4>(rounded) & Int4{0x7FFFFF, 0x7FFFFF, 0, 0});
  }

  Int4 low() const { return least(snapped[0], least(snapped[1], snapped[2])); }
  Int4 high() const { return greatest(snapped[0], greatest(snapped[1], snapped[2])); }
};

/// Calls `visit` with each WindowTriangle that clipping leaves of an item's triangle, unless it is culled.
template <typename Visit>
void forEachWindowTriangle(const Item& item, size_t triangle, const Viewport& viewport, const Visit& visit) {
  const auto visitUnlessCulled = [&](Float4 a, Float4 b, Float4 c) {
    const WindowTriangle found(viewport.toWindow(a), viewport.toWindow(b), viewport.toWindow(c));
    if (found.doubleArea != 0 && found.winding() != item.culled) visit(found);
  };
  const std::array<Float4, 3> clip = assemble(item, triangle).clip;
  if (isInsideFrustum(clip, viewport)) [[likely]]
    return visitUnlessCulled(clip[0], clip[1], clip[2]);
  Polygon polygon;
  clipToFrustum({clip[0], clip[1], clip[2]}, viewport, polygon);
  for (size_t i = 2; i < polygon.count; ++i)
    visitUnlessCulled(polygon.corners[0], polygon.corners[i - 1], polygon.corners[i]);
}

}  // namespace headlight::raster
