#pragma once

#include "core/document/key_table.h"
#include "core/formats/assets.h"
#include "core/scene/scene.h"

namespace headlight {

struct SceneRequest;

/// The root of all of a scene file's keys.
const KeyTable<Scene>& sceneKeys();

/// Reads a document into a Scene, and loads its models. The document has the request's overrides and the
/// look's defaults already, except for those of its camera. Throws InputError.
Scene readScene(Node& document, const Node& look, const SceneRequest& request, Assets& assets);

}  // namespace headlight
