#pragma once

#include "core/mesh/weld.h"

namespace headlight {

/// Gives each corner at a creased vertex the mean normal of the faces there whose cosine to its own is at
/// least `minCosine`, and copies the vertex for each further normal. Vertices that have a normal keep it.
void splitAtCreases(Mesh& mesh, const PositionRemap& remap, std::span<const uint8_t> isCreased,
                    float minCosine);

}  // namespace headlight
