#pragma once

#include "core/trace/ray_light.h"
#include "core/trace/ray_scene.h"
#include "core/trace/soft_shadows/g_buffer.h"

namespace headlight {

/// Returns for each visible point the share of a light's disc that it sees.
std::vector<float> traceVisibility(const GBuffer& map, const RayLight& light, const RayScene& scene);

}  // namespace headlight
