#pragma once

#include <set>

#include "core/image/layers.h"
#include "core/scene/scene.h"

namespace headlight {

/// What a scene is loaded for. The work that only another use needs is spared.
enum class SceneUse { Picture, Passes, Summary };

/// Those that may show in some frame, or in one of these passes.
std::set<const TextureImage*> drawnTextures(const Scene& scene, SceneUse use,
                                            const std::vector<const Layer*>& passes);

/// Logs a loss for each map that would have shown, had it been read.
void reportLostMaps(const Scene& scene, SceneUse use, const std::vector<const Layer*>& passes, Log& log);

}  // namespace headlight
