#include "core/scene/lights.h"

#include "core/base/limits.h"
#include "core/bsdf/falloff.h"
#include "core/document/overrides.h"
#include "core/image/color.h"

namespace headlight {
namespace {

// A key from the upper left, a fill from the lower right, and a rim from behind. All are white, so that
// colours stay true, and together they reach about 1, so that a texture is not washed out.
constexpr std::string_view studioRig = R"(
ambient: 0.25
lights:
  - {type: directional, attach: camera, direction: [0.46, -0.62, -0.64], intensity: 0.77, size: 15}
  - {type: directional, attach: camera, direction: [-0.62, 0.16, -0.77], intensity: 0.33, specular: 0, shadow: false, occlusion: true}
  - {type: directional, attach: camera, direction: [-0.66, -0.4, 0.64], intensity: 0.36, specular: 0, shadow: false, occlusion: true}
)";

// These shine from the corners of a tetrahedron, so that some light reaches every side. The first is the key,
// which keeps its rig's other values, and stands where the default camera would have it.
constexpr std::string_view lightsAllRound = R"(
- {attach: world, direction: [-0.17, -0.78, -0.6]}
- {type: directional, direction: [-0.85, 0.39, 0.35], intensity: 0.36, specular: 0, shadow: false, occlusion: true}
- {type: directional, direction: [0.51, -0.31, 0.8], intensity: 0.46, specular: 0, shadow: false, occlusion: true}
- {type: directional, direction: [0.51, 0.7, -0.5], intensity: 0.26, specular: 0, shadow: false, occlusion: true}
)";

/// How much of a model's own light reaches its middle, at rest or at the brightest moment of its clip.
double mostArriving(const std::vector<SceneLight>& lights, const Object& object, Log& log) {
  const Model& model = *object.model;
  const Bounds bounds = model.rest.bounds(object.modelToObject);
  const auto arrivingIn = [&](const ModelPose& pose) {
    double sum = 0;
    for (const SceneLight& each : lights) {
      const SceneLight light = followModel(each, object, pose);
      const double distance =
          std::max(glm::distance(light.position.at(0), bounds.centre()), largest(bounds.size()) / 4);
      sum += light.intensity.at(0) *
             (light.type == LightType::Directional ? 1 : falloffAt(light.attenuation.at(0), distance));
    }
    return sum;
  };
  if (!model.animation) return arrivingIn(model.rest);
  double most = 0;
  for (const double time : model.animation->sampleTimes(60))
    most = std::max(most, arrivingIn(poseModel(model, time, PoseDetail::Nodes, log)));
  return most;
}

}  // namespace

vec3 Light::coneRamp() const {
  if (type != LightType::Spot) return {0, 1, 0};
  const double outer = std::cos(glm::radians(cutoffDegrees));
  // A hard edge is a ramp about as narrow as a float can tell.
  const double width = std::max(std::cos(glm::radians(innerDegrees)) - outer, 1e-7);
  return {1 / width, -outer / width, hasSquaredCone ? 1 : 0};
}

double falloffAt(const dvec3& attenuation, double distance) {
  // In units of the distance, each coefficient is its own term, which a float can hold.
  return glsl::distanceFalloff(attenuation * dvec3(1, distance, distance * distance), 1);
}

void addRig(Node& document, const Node& look, bool isFixed) {
  static const Node studio = parseDocument(studioRig, "the studio rig");
  const Node& rig = look.find("lights") != nullptr ? look : studio;
  for (const char* key : {"ambient", "lights"}) {
    if (document.find(key) == nullptr) document.findOrAdd(key, rig.where) = *rig.find(key);
  }
  if (!isFixed) return;
  Node fixed = parseDocument(lightsAllRound, rig.where.file);
  Node& lights = *document.find("lights");
  addDefaults(fixed.items[0], lights.items[0]);
  lights = std::move(fixed);
}

void addModelLights(Scene& scene, Dimming dimming, Log& log) {
  for (size_t i = 0; i < scene.objects.size(); ++i) {
    const Object& object = scene.objects[i];
    if (!object.isDrawn() || object.model->lights.empty()) continue;
    std::vector<SceneLight> lights;
    while (lights.size() < std::min(object.model->lights.size(), limits::lights - scene.lights.size()))
      lights.push_back({.where = object.where,
                        .space = SceneLight::Space::Object,
                        .object = i,
                        .modelLight = lights.size()});
    // Real units, such as a sun of 100,000 lux, assume a camera that sets its exposure.
    const double arriving = dimming == Dimming::IfBlinding ? mostArriving(lights, object, log) : 0;
    if (arriving > 4)
      log.note(object.where, "the model's own lights would turn it white, so they are dimmed {:.3g} times",
               arriving);
    for (SceneLight& light : lights) {
      if (arriving > 4) light.dimming = arriving;
      scene.lights.push_back(followModel(light, object, object.model->rest));
    }
  }
}

SceneLight followModel(SceneLight light, const Object& object, const ModelPose& pose) {
  const ModelLight& own = pose.lights[*light.modelLight];
  const dmat4 toObject = object.modelToObject * pose.nodeToModel[own.node];
  light.type = own.type;
  light.color = {own.color.r, own.color.g, own.color.b};
  light.intensity = own.intensity / light.dimming;
  light.position = {toObject[3].x, toObject[3].y, toObject[3].z};
  // A clip may scale the node to nothing.
  if (toObject[2] != dvec4(0)) light.direction = {-toObject[2].x, -toObject[2].y, -toObject[2].z};
  light.attenuation = {0, 0, 1 / glm::dot(object.modelToObject[0], object.modelToObject[0])};
  light.range = own.range * glm::length(object.modelToObject[0]);
  light.cutoff = own.outerDegrees;
  light.inner = own.innerDegrees;
  light.size = 0;
  return light;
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
               .range = light.range,
               .hasSquaredCone = light.modelLight.has_value(),
               .linearDiffuse = linearColorOf(light.diffuse),
               .linearSpecular = linearColorOf(light.specular),
               .castsShadow = light.castsShadow,
               .isOccluded = light.isOccluded};
  if (light.size) result.size = light.size->at(time);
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
  if (light.type == LightType::Directional && result.size >= 180)
    refuse("a directional light's 'size' is an angle", "give one below 180");
  if (light.type == LightType::Spot && result.innerDegrees > result.cutoffDegrees) {
    refuse("the spot's 'inner' is wider than its 'cutoff'", "lower it, or raise 'cutoff'");
  }
  return result;
}

}  // namespace headlight
