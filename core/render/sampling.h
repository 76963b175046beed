#pragma once

#include <glm/ext/vector_uint4_sized.hpp>
#include <vector>

#include "core/image/image.h"

namespace headlight {

/// How a pixel gets its samples: it is drawn as `scale` × `scale` smaller ones, each of which takes 1 or 4.
/// Those 4 come from multisampling where possible, and else from 4 passes that are shifted to the same spots.
struct Sampling {
  int scale = 1;
  int multisamples = 1;
  /// One for each pass, in drawn pixels.
  std::vector<dvec2> shifts = {dvec2(0)};

  static Sampling choose(int samples, bool canMultisample);

  bool isOnePass() const { return scale == 1 && shifts.size() == 1; }
};

/// Sums a tile's premultiplied samples with more precision than the picture has, so that dividing by a small
/// alpha leaves no fringe.
class SampleSums {
 public:
  void reset(ivec2 tileSize);
  /// `drawn` is the tile at `scale` times its size.
  void add(std::span<const glm::u16vec4> drawn, int scale);
  /// Writes the means, with straight alpha, into the picture at `corner`.
  void store(Image& picture, ivec2 corner) const;

 private:
  ivec2 size_{0};
  unsigned count_ = 0;
  std::vector<glm::uvec4> sums_;
};

}  // namespace headlight
