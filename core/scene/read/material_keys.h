#pragma once

#include "core/formats/assets.h"
#include "core/scene/scene.h"

namespace headlight {

/// Reads a material's keys and loads its textures.
MaterialEdit readMaterial(const Node& node, Assets& assets);

}  // namespace headlight
