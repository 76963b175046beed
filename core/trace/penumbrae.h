#pragma once

#include "core/trace/probe_map.h"
#include "core/trace/ray_light.h"
#include "core/trace/ray_scene.h"

namespace headlight {

/// For each probe, the share of a light's disc that it sees.
std::vector<float> traceVisibility(const ProbeMap& map, const RayLight& light, const RayScene& scene);

}  // namespace headlight
