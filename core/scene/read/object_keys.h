#pragma once

#include "core/document/key_table.h"
#include "core/formats/assets.h"
#include "core/scene/read/load.h"
#include "core/scene/scene.h"

namespace headlight {

const Section& objectKeys();

/// Reads the tree of objects into a list, and loads each model once. `materials` may be null.
/// The scene has its settings already.
std::vector<Object> readObjects(const Node& list, const Node* materials, const Scene& scene,
                                const SceneRequest& request, Assets& assets);

}  // namespace headlight
