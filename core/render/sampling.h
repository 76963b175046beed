#pragma once

#include <vector>

#include "core/render/tiles.h"

namespace headlight {

/// How a pixel gets its samples: it is drawn as `scale` × `scale` smaller ones, each of which takes 1 or 4.
/// Those 4 come from multisampling where possible, and else from 4 passes that are shifted to the same spots.
struct Sampling {
  int scale = 1;
  int multisamples = 1;
  /// One for each pass, in drawn pixels.
  std::vector<dvec2> shifts = {dvec2(0)};
  int tileSide = Tiles::usualSide;
  /// Layers are laid over each other, which takes more precision than the picture has.
  bool blends = false;

  static Sampling choose(int samples, bool canMultisample);
  /// Glass shows what lies elsewhere in the picture, which must then be in the same tile. To that end the
  /// scale is given up for more passes.
  void avoidTiles(ivec2 picture);

  bool isOnePass() const { return scale == 1 && shifts.size() == 1; }
};

}  // namespace headlight
