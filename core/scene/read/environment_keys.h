#pragma once

#include "core/document/key_table.h"
#include "core/formats/assets.h"
#include "core/scene/scene.h"

namespace headlight {

const KeyTable<Scene>& environmentKeys();

/// Reads `environment` into a scene whose objects are there already. The light is only prepared if the
/// picture needs it, but a file is always checked. The node may be null.
void readEnvironment(const Node* node, Scene& scene, bool isDrawn, Assets& assets);

}  // namespace headlight
