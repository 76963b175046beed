#pragma once

#include "core/scene/frame.h"

namespace headlight {

/// Each object's transform to the world at one time.
std::vector<dmat4> objectPoses(const Scene& scene, double time);

/// The meshes of the visible objects, in the scene's order, apart from those that are scaled to nothing.
std::vector<Placement> placements(const Scene& scene, const std::vector<dmat4>& poses);

inline std::vector<Placement> placementsAt(const Scene& scene, double time) {
  return placements(scene, objectPoses(scene, time));
}

Bounds boundsOf(const std::vector<Placement>& placed);

bool geometryMoves(const Scene& scene);

}  // namespace headlight
