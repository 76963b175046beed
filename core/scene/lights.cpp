#include "core/scene/lights.h"

#include "core/base/limits.h"
#include "core/image/color.h"

namespace headlight {
namespace {

// A key from the upper left, a fill from the lower right, and a rim from behind. All are white, so that
// colours stay true, and together they reach about 1, so that a texture is not washed out.
constexpr std::string_view studioRig = R"(
ambient: 0.25
lights:
  - {type: directional, attach: camera, direction: [0.46, -0.62, -0.64], intensity: 0.77}
  - {type: directional, attach: camera, direction: [-0.62, 0.16, -0.77], intensity: 0.33, specular: 0, shadow: false, occlusion: true}
  - {type: directional, attach: camera, direction: [-0.66, -0.4, 0.64], intensity: 0.36, specular: 0, shadow: false, occlusion: true}
)";

}  // namespace

void addStudioRig(Node& document) {
  if (document.find("lights") != nullptr) return;
  const Node rig = parseDocument(studioRig, "the studio rig");
  for (const std::string& key : rig.keyNames()) {
    if (document.find(key) == nullptr) document.findOrAdd(key, rig.where) = *rig.find(key);
  }
}

void addModelLights(Scene& scene, Log& log) {
  for (size_t i = 0; i < scene.objects.size(); ++i) {
    const Object& object = scene.objects[i];
    if (!object.model || !object.visible || object.model->lights.empty()) continue;
    const Bounds bounds = object.model->rest.bounds(object.modelToObject);
    const size_t first = scene.lights.size();
    double arriving = 0;
    for (const ModelLight& own : object.model->lights) {
      if (scene.lights.size() == limits::lights) break;
      const dmat4 pose = object.modelToObject * object.model->rest.nodeToModel[own.node];
      SceneLight& light = scene.lights.emplace_back();
      light.where = object.where;
      light.type = own.type;
      light.color = {own.color.r, own.color.g, own.color.b};
      light.intensity = own.intensity;
      light.position = {pose[3].x, pose[3].y, pose[3].z};
      light.direction = {-pose[2].x, -pose[2].y, -pose[2].z};
      light.attenuation = {0, 0, 1 / glm::dot(object.modelToObject[0], object.modelToObject[0])};
      light.cutoff = own.outerDegrees;
      light.inner = own.innerDegrees;
      light.space = SceneLight::Space::Object;
      light.object = i;
      const double distance =
          std::max(glm::distance(dvec3(pose[3]), bounds.centre()), largest(bounds.size()) / 4);
      arriving +=
          own.intensity /
          (light.type == LightType::Directional ? 1 : light.attenuation.at(0).z * distance * distance);
    }
    // Real units, such as a sun of 100,000 lux, assume a camera that sets its exposure.
    if (!(arriving > 4)) continue;
    log.note(object.where, "the model's own lights would turn it white, so they are dimmed {:.3g} times",
             arriving);
    for (size_t added = first; added < scene.lights.size(); ++added)
      scene.lights[added].intensity = scene.lights[added].intensity.at(0) / arriving;
  }
}

Light lightAt(const SceneLight& light, double time, const dmat4& spaceToWorld) {
  const auto colorOf = [&](const SceneLight::Tint& tint) {
    return vec3(tint.value.at(time) * light.intensity.at(time) *
                (tint.isShareOfColor ? light.color.at(time) : dvec3(1)));
  };
  const auto linearColorOf = [&](const SceneLight::Tint& tint) {
    const dvec3 color = srgbToLinear((tint.isShareOfColor ? light.color : tint.value).at(time));
    return vec3(color * light.intensity.at(time) * (tint.isShareOfColor ? tint.value.at(time) : dvec3(1)));
  };
  const dvec3 position = light.position.at(time);
  const dvec3 direction = light.target ? light.target->at(time) - position : light.direction.at(time);
  Light result{.type = light.type,
               .position = transformPoint(spaceToWorld, position),
               .ambient = colorOf(light.ambient),
               .diffuse = colorOf(light.diffuse),
               .specular = colorOf(light.specular),
               .attenuation = light.attenuation.at(time),
               .cutoffDegrees = light.cutoff.at(time),
               .innerDegrees = light.inner.at(time),
               .linearDiffuse = linearColorOf(light.diffuse),
               .linearSpecular = linearColorOf(light.specular),
               .castsShadow = light.castsShadow,
               .isOccluded = light.isOccluded};
  const auto refuse = [&](const char* problem, const char* cure) {
    throw InputError(light.where, "{}{}; {}", problem, time != 0 ? fmt::format(" at t = {:g}", time) : "",
                     cure);
  };
  if (light.type != LightType::Point) {
    if (direction == dvec3(0)) refuse("the light has no direction", "give one that is not [0, 0, 0]");
    // An object scaled to nothing has no directions of its own.
    const dvec3 turned = dmat3(spaceToWorld) * direction;
    result.direction = glm::normalize(turned == dvec3(0) ? direction : turned);
  }
  if (light.type != LightType::Directional && result.attenuation == dvec3(0)) {
    refuse("the light's attenuation is all zero", "[1, 0, 0] means no falloff");
  }
  if (light.type == LightType::Spot && result.innerDegrees > result.cutoffDegrees) {
    refuse("the spot's 'inner' is wider than its 'cutoff'", "lower it, or raise 'cutoff'");
  }
  return result;
}

}  // namespace headlight
