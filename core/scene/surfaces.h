#pragma once

#include "core/scene/frame.h"

namespace headlight {

/// Each of an object's materials as it is drawn at one time.
std::vector<Surface> surfacesOf(const Scene& scene, const Object& object, const ModelPose& pose, double time);

}  // namespace headlight
