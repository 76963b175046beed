#pragma once

#include "core/document/key_table.h"
#include "core/formats/assets.h"
#include "core/scene/scene.h"

namespace headlight {

const KeyTable<MaterialEdit>& materialKeys();

/// Reads a material's keys and loads its textures.
MaterialEdit readMaterial(const Node& node, Assets& assets);

}  // namespace headlight
