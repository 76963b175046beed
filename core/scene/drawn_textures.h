#pragma once

#include <set>

#include "core/scene/aov_table.h"
#include "core/scene/scene.h"

namespace headlight {

/// What a scene is loaded for. The work that only another use needs is spared.
enum class SceneUse { Picture, Aovs, Summary };

/// Returns the images that may show in some frame, or in one of these AOVs.
std::set<const TextureImage*> drawnTextures(const Scene& scene, SceneUse use,
                                            const std::vector<const Aov*>& aovs);

/// Logs a loss for each map that would have shown, had it been read.
void reportLostMaps(const Scene& scene, SceneUse use, const std::vector<const Aov*>& aovs, Log& log);

}  // namespace headlight
