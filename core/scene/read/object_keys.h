#pragma once

#include "core/document/key_table.h"
#include "core/formats/assets.h"
#include "core/scene/scene.h"

namespace headlight {

const Section& objectKeys();

/// Reads the tree of objects into a list, and loads each model once. `materials` may be null.
/// With `isPlain`, only those of a material's keys count that flags gave.
std::vector<Object> readObjects(const Node& list, const Node* materials, bool isPlain, Assets& assets);

}  // namespace headlight
