#pragma once

#include <vector>

#include "core/base/math.h"

// What pbr's lobes reflect of a uniform environment.
namespace headlight {

/// Each table has this many cosines of the view angle across, and as many roughnesses down, from 0 to 1.
constexpr int reflectanceSide = 24;

/// The second half of the split sum: after one bounce, a microfacet surface reflects F0 · x + F90 · y.
std::vector<vec2> integrateReflectance(int side = reflectanceSide);

/// Tabulates what the fit in bsdf/sheen.glsl reflects for white sheen. At grazing angles it exceeds 1.
std::vector<float> integrateSheen();

}  // namespace headlight
