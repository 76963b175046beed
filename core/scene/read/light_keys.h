#pragma once

#include "core/document/key_table.h"
#include "core/scene/scene.h"

namespace headlight {

const KeyTable<SceneLight>& lightKeys();

SceneLight readLight(const Node& node, const std::vector<Object>& objects);

}  // namespace headlight
