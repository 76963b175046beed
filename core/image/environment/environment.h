#pragma once

#include <tuple>
#include <vector>

#include "core/base/math.h"

namespace headlight {

/// Linear light from every direction, by latitude and longitude. Its middle is towards −Z, its top +Y.
struct Panorama {
  ivec2 size{1};
  std::vector<vec3> pixels = {vec3(0)};

  static Panorama uniform(const vec3& color) { return {ivec2(1), {color}}; }
  /// A grey room with soft boxes, which looks well from any side.
  static Panorama studio();

  /// A copy that is halved until it is at most this wide.
  Panorama reduced(int mostWidth) const;
  vec3 towards(const vec3& direction) const;
  auto members() { return std::tie(size, pixels); }
};

/// Makes a Panorama of a picture's pixels as they are read, halved until it is at most 4096 pixels a side.
class PanoramaSum {
 public:
  explicit PanoramaSum(ivec2 size);

  void add(ivec2 at, const vec3& light) { pixelAt(at / step_) += light; }
  Panorama take();

 private:
  vec3& pixelAt(ivec2 at) { return sums_.pixels.data()[at.y * sums_.size.x + at.x]; }

  ivec2 size_;
  int step_ = 1;
  Panorama sums_;
};

/// Six square faces in GL's order and orientation.
struct Cube {
  int side = 0;
  std::vector<vec3> texels;

  vec3 directionOf(size_t texel) const;
  float solidAngleOf(size_t texel) const;
  size_t texelAt(const vec3& direction) const;
  const vec3& nearest(const vec3& direction) const { return texels[texelAt(direction)]; }
  auto members() { return std::tie(side, texels); }
};

/// A panorama made ready for lighting, by the split sum of Karis (2013).
struct Environment {
  static constexpr int levelCount = 5;

  Environment() = default;
  explicit Environment(Panorama source);
  auto members() { return std::tie(panorama, levels, irradiance); }

  Panorama panorama;
  /// Level i is blurred for roughness (i / 4)^(4/3).
  std::vector<Cube> levels;
  /// The irradiance, divided by π. The last level has the same lobe, but is too coarse where a bright light
  /// sinks below the horizon.
  Cube irradiance;
};

}  // namespace headlight
