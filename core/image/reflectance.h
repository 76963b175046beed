#pragma once

#include <vector>

#include "core/base/math.h"

// What pbr's lobes reflect of a uniform environment. Each table has `side` cosines of the view angle (across)
// and roughnesses (down), both from 0 to 1.
namespace headlight {

/// The other half of the split sum: after one bounce, a microfacet surface reflects F0 · x + F90 · y.
std::vector<vec2> integrateReflectance(int side);

/// For white sheen, as pbr/sheen.glsl has it. At a slant it passes 1.
std::vector<float> integrateSheen(int side);

}  // namespace headlight
