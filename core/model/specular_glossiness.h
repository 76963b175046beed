#pragma once

#include "core/model/material.h"

namespace headlight {

/// Turns a material of glTF's older kind into metallic-roughness. It comes with its diffuse colour and map,
/// and with the specular-glossiness image, if any, as its specular map. `factors` is linear specular, and
/// glossiness.
void convertSpecularGlossiness(Material& material, const vec4& factors);

}  // namespace headlight
