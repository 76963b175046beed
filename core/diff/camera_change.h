#pragma once

#include "core/scene/scene.h"

namespace headlight {

/// A sentence on how the scene's camera differs from an earlier one, at any time of its duration. Both are
/// fitted to this scene's objects. Empty if they see the same.
std::string cameraChange(const SceneCamera& earlier, const Scene& scene);

}  // namespace headlight
