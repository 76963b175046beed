#pragma once

#include <array>
#include <span>

#include "core/render/splats/projection.h"

namespace headlight {

/// Lays splats behind one another in a square of the picture. Each is evaluated at the pixels' centres.
class SplatTile {
 public:
  static constexpr int side = 64;
  template <typename Value>
  using Plane = std::array<Value, size_t{side} * side>;

  /// For each pixel, the depths that count: from `near`, up to `far`.
  struct Slab {
    Plane<float> near;
    Plane<float> far;
  };

  static size_t indexOf(ivec2 inTile) { return indexIn(ivec2(side), inTile); }

  /// Only the first `size` pixels are drawn. The slab may be null, and must live while splats are added.
  void start(ivec2 corner, ivec2 size, const Slab* slab);
  /// Takes the next splats from the front, which `indices` pick from `all`.
  void add(const ScreenSplat* all, std::span<const uint32_t> indices);
  /// Whether nothing more can show.
  bool isFull() const;

  /// The colour has its alpha multiplied in.
  vec4 colorAt(size_t pixel) const { return {red_[pixel], green_[pixel], blue_[pixel], 1 - through_[pixel]}; }
  /// The splat with which a pixel became half opaque, or −1.
  int32_t medianAt(size_t pixel) const { return medians_[pixel]; }

 private:
  /// Returns a bit for each of the pixels from `pixel` that no later splat can show in.
  template <int lanes>
  unsigned blend(const ScreenSplat& splat, uint32_t index, ivec2 pixel, unsigned wanted);
  template <int lanes>
  void addSplat(const ScreenSplat& splat, uint32_t index);

  alignas(32) Plane<float> red_;
  Plane<float> green_;
  Plane<float> blue_;
  /// The share of the light from behind that still gets through.
  Plane<float> through_;
  Plane<int32_t> medians_;
  /// For each row, a bit for each pixel that is not yet opaque.
  std::array<uint64_t, side> open_;
  ivec2 corner_;
  const Slab* slab_;
};

}  // namespace headlight
