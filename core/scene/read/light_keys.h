#pragma once

#include "core/base/log.h"
#include "core/document/key_table.h"
#include "core/scene/scene.h"

namespace headlight {

const KeyTable<SceneLight>& lightKeys();

/// The scene's objects must have been read.
void readLights(const Node& lights, Scene& scene, Log& log);

}  // namespace headlight
