#pragma once

#include "core/bsdf/glsl.h"

// The terms of pbr in shaders/bsdf, compiled as C++.
namespace headlight::glsl {

// A shader is compiled for the lobes that its material has. Here the material's values decide.
#define HAS_ANISOTROPY (pbr.anisotropy != 0)
#define HAS_CLEARCOAT (pbr.clearcoat != 0)
#define HAS_IRIDESCENCE (pbr.iridescence != 0)
#define HAS_SHEEN (pbr.sheenColor != vec3(0))
#define HAS_TRANSMISSION (pbr.transmission != 0)
#define TRANSMITS (pbr.transmission != 0 || pbr.diffuseTransmission != 0)
#include "bsdf/layers.glsl"
#undef HAS_ANISOTROPY
#undef HAS_CLEARCOAT
#undef HAS_IRIDESCENCE
#undef HAS_SHEEN
#undef HAS_TRANSMISSION
#undef TRANSMITS

}  // namespace headlight::glsl
