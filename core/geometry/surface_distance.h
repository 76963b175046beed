#pragma once

#include <string>
#include <tuple>
#include <vector>

#include "core/base/math.h"

namespace headlight {

/// The distance between two surfaces, both ways, in the axes and the unit of the later file.
struct SurfaceDistance {
  struct OfPart {
    std::string name;
    double max = 0;
    dvec3 place{0};

    auto members() { return std::tie(name, max, place); }
  };

  double max = 0;
  double mean = 0;
  dvec3 place{0};
  /// The parts that pass the limit, the farthest first.
  std::vector<OfPart> parts;

  auto members() { return std::tie(max, mean, place, parts); }
};

}  // namespace headlight
