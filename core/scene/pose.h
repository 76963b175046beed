#pragma once

#include "core/scene/frame.h"

namespace headlight {

/// Each object's transform to the world at one time, with the turntable at an angle.
std::vector<dmat4> objectPoses(const Scene& scene, double time, double spinDegrees = 0);

/// For each object, its model's pose at one time; null if it has none or is hidden.
using ModelPoses = std::vector<std::shared_ptr<const ModelPose>>;
ModelPoses modelPoses(const Scene& scene, double time, PoseDetail detail);

/// The meshes of the visible objects, in the scene's order, apart from those that are scaled to nothing.
std::vector<Placement> placements(const Scene& scene, const std::vector<dmat4>& poses,
                                  const ModelPoses& models);

/// Returns the placements that framing counts, in which a model that plays a clip is placed as its sweep.
std::vector<Placement> framedPlacements(const Scene& scene, double time, double spinDegrees = 0);

Bounds boundsOf(const std::vector<Placement>& placed);

/// Whether any object's transform changes with time. What a clip does within a model does not count.
bool geometryMoves(const Scene& scene);

}  // namespace headlight
