#pragma once

#include "core/bsdf/glsl.h"

namespace headlight::glsl {

#include "bsdf/falloff.glsl"

}  // namespace headlight::glsl
