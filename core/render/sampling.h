#pragma once

#include <glm/ext/vector_uint4_sized.hpp>
#include <vector>

#include "core/base/math.h"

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

}  // namespace headlight
