#include "core/scene/advice/idle_lights.h"

#include "core/scene/lights.h"

namespace headlight {
namespace {

/// Whether a spot's cone may touch a box of a mesh. The box is halved while the sphere around it is in doubt.
bool coneTouches(const Light& spot, const Bounds& box, const dmat4& toWorld, int halvingsLeft) {
  const Bounds placed = box.transformed(toWorld);
  const double radius = glm::length(placed.size()) / 2;
  const dvec3 away = placed.centre() - spot.position;
  const double distance = glm::length(away);
  const double offAxis =
      distance > 0 ? std::acos(std::clamp(glm::dot(away, spot.direction) / distance, -1.0, 1.0)) : 0;
  const double pastEdge = offAxis - glm::radians(spot.cutoffDegrees);
  if (distance > radius && pastEdge > std::asin(radius / distance)) return false;
  if (pastEdge <= 0 || halvingsLeft == 0) return true;
  const dvec3 sides =
      box.size() * dvec3(glm::length(toWorld[0]), glm::length(toWorld[1]), glm::length(toWorld[2]));
  const int axis = largestAxis(sides);
  Bounds low = box;
  Bounds high = box;
  low.max[axis] = high.min[axis] = box.centre()[axis];
  return coneTouches(spot, low, toWorld, halvingsLeft - 1) ||
         coneTouches(spot, high, toWorld, halvingsLeft - 1);
}

/// Why a light does not reach a frame's geometry, as "cause; cure"; null if it may.
const char* whyIdle(const Light& light, const Frame& frame) {
  const double brightness =
      largest(glm::max(glm::abs(light.ambient), glm::max(glm::abs(light.diffuse), glm::abs(light.specular))));
  const char* reason = "its cone misses everything; give it a 'target', or a wider 'cutoff'";
  for (const Draw& draw : frame.draws) {
    if (light.type == LightType::Spot && !coneTouches(light, draw.mesh->bounds, draw.toWorld, 16)) continue;
    const double d = draw.mesh->bounds.transformed(draw.toWorld).distanceTo(light.position);
    // A light that is dark to begin with was meant to be. Under pbr, this little is half a level of 255.
    constexpr double leastSeen = 1.0 / 6000;
    if (brightness < leastSeen || brightness * falloffAt(light.attenuation, d) >= leastSeen) return nullptr;
    reason = "it fades out first; move it closer, or lower its 'attenuation'";
  }
  return frame.draws.empty() ? nullptr : reason;
}

}  // namespace

void noteIdleLights(const ShotList& shots, Log& log) {
  std::vector<const SceneLight*> enabled;
  std::map<size_t, const char*> idle;
  for (const SceneLight& light : shots.scene().lights) {
    if (!light.enabled) continue;
    if (light.type != LightType::Directional) idle[enabled.size()] = "";
    enabled.push_back(&light);
  }
  for (size_t i = 0; i < shots.size() && !idle.empty(); ++i) {
    const Frame frame = shots.frame(i);
    for (auto& [index, reason] : idle) reason = whyIdle(frame.lights[index], frame);
    std::erase_if(idle, [](const auto& entry) { return entry.second == nullptr; });
  }
  for (const auto& [index, reason] : idle)
    log.note(enabled[index]->where, "this light reaches nothing: {}", reason);
}

}  // namespace headlight
