#pragma once

#include <set>

#include "core/scene/scene.h"

namespace headlight {

/// What a scene is loaded for. The work that only another use needs is spared.
enum class SceneUse { Picture, Passes, Summary };

/// Those that may show in some frame. For `readsMaterials`, see Layer.
std::set<const TextureImage*> drawnTextures(const Scene& scene, SceneUse use, bool readsMaterials);

}  // namespace headlight
