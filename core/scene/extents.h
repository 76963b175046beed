#pragma once

#include "core/scene/scene.h"

namespace headlight {

/// Gives each object the extents of its meshes and the sweep of its clip, with a note where a cloud has
/// outliers, and normalises the objects that ask for it.
void findExtents(Scene& scene, Log& log);

}  // namespace headlight
