#include "core/scene/read/scene_keys.h"

#include "core/base/limits.h"
#include "core/document/keyframes.h"
#include "core/scene/advice/idle_conditions.h"
#include "core/scene/extents.h"
#include "core/scene/read/background_key.h"
#include "core/scene/read/camera_keys.h"
#include "core/scene/read/environment_keys.h"
#include "core/scene/read/light_keys.h"
#include "core/scene/read/looks.h"
#include "core/scene/read/material_keys.h"
#include "core/scene/read/object_keys.h"
#include "core/scene/read/settings_keys.h"

namespace headlight {
namespace {

/// A name alone makes a place for a light. With no light there, its 'model' or 'shape' was forgotten.
void warnOfIdleObjects(const Scene& scene, Log& log) {
  std::vector<bool> isUsed(scene.objects.size());
  for (const SceneLight& light : scene.lights) {
    if (light.space == SceneLight::Space::Object) isUsed[light.object] = true;
  }
  for (size_t i = scene.objects.size(); i-- > 0;) {
    const Object& object = scene.objects[i];
    if (!object.model && !object.parent && !isUsed[i])
      log.warn(object.where, "this object has nothing to draw; give it a 'model', a 'shape' or 'children'");
    if (object.parent) isUsed[*object.parent] = true;
  }
}

void noteIdleShadows(const Node& lights, Log& log) {
  for (const Node& light : lights.items) {
    if (const Node* shadow = light.find("shadow"); shadow != nullptr && readBoolean(*shadow)) {
      return log.note(shadow->where, "shadows are off; add 'effects: {{shadows: true}}', or --shadows");
    }
  }
}

void noteUntracedSplats(const Scene& scene, Log& log) {
  const auto isDrawn = [&](bool asSplats) {
    return std::any_of(scene.objects.begin(), scene.objects.end(), [&](const Object& object) {
      return object.isDrawn() && object.model->hasSplats() == asSplats;
    });
  };
  if (scene.settings.effects.softShadows && isDrawn(true) && isDrawn(false))
    log.note(scene.where, "splats cast no soft shadows; with --shadows they cast sharp ones");
}

/// Whether some value has keyframes, or a `t` that stands by itself. A name may have one too, which only
/// costs a note.
bool mentionsTime(const Node& node) {
  const auto isLetter = [](char c) { return std::isalpha(static_cast<unsigned char>(c)) != 0; };
  if (hasKeyframes(node)) return true;
  const std::string text = ' ' + node.text + ' ';
  for (size_t at = text.find('t'); at != std::string::npos; at = text.find('t', at + 1)) {
    if (!isLetter(text[at - 1]) && !isLetter(text[at + 1])) return true;
  }
  return std::any_of(node.items.begin(), node.items.end(), mentionsTime);
}

double longestClip(const Scene& scene) {
  double longest = 0;
  for (const Object& object : scene.objects) {
    if (object.visible && object.isAnimated()) longest = std::max(longest, object.model->animation->duration);
  }
  return longest;
}

/// A camera that is given a field of view, or that comes from a model, has its own kind of lens.
void addCameraDefaults(Node& document, const Node* defaults) {
  if (defaults == nullptr) return;
  Node& camera = document.findOrAdd("camera", defaults->where);
  if (camera.find("fov") == nullptr && camera.find("intrinsics") == nullptr) addDefaults(camera, *defaults);
}

void loadObjects(const Fields& fields, const SceneRequest& request, Scene& scene, Assets& assets) {
  assets.setUsesTextures(scene.settings.textures);
  const Node& objects = fields.required("objects");
  const auto read = [&] {
    scene.objects = readObjects(objects, fields["materials"], scene, request, assets);
  };
  read();
  if (scene.objects.empty())
    throw InputError(objects.where, "there are no objects; add one such as {{shape: sphere}}");
  std::vector<const TextureImage*> images = assets.images();
  // `info` and --strict vouch for all textures, drawn or not.
  if (!images.empty() && request.use != SceneUse::Summary && !assets.log().isStrict()) {
    const std::set<const TextureImage*> drawn = drawnTextures(scene, request.use, request.aovs);
    std::erase_if(images, [&](const TextureImage* image) { return !drawn.contains(image); });
  }
  assets.decodeTextures(images, read);
}

/// The picture's size for a scene that gives none.
ivec2 sizeForCamera(const Scene& scene, const std::optional<CameraInModel>& picked) {
  if (scene.camera.intrinsics) return scene.camera.intrinsics->size.value_or(scene.settings.size);
  const std::optional<double> aspect = picked ? picked->aspect() : std::nullopt;
  if (!aspect) return scene.settings.size;
  const dvec2 shape = *aspect > 1 ? dvec2(1, 1 / *aspect) : dvec2(*aspect, 1);
  return glm::max(glm::round(shape * dvec2(scene.settings.size)), 1.0);
}

}  // namespace

const KeyTable<Scene>& sceneKeys() {
  using namespace values;
  using enum ValueType;
  static const KeyTable<Scene> table(
      "a scene",
      {
          {"version", plain(Whole, "1"), "The version of the scene format.", {.byDefault = "1"}},
          {"look",
           lookChoices(),
           "A set of defaults, which any other key or flag overrides.",
           {.flag = {"--look"}, .byDefault = "`none`"}},
          {"image", nested(Section, imageKeys), "The picture's size, anti-aliasing and background."},
          {"shading", nested(Section, shadingKeys), "How surfaces are lit."},
          {"ambient",
           &Scene::ambient,
           color(),
           "The light that reaches every surface. pbr uses `environment` instead.",
           {.byDefault = "0.25 with the studio rig, else 0"}},
          {"duration",
           &Scene::duration,
           constant(Range::positive()),
           "The seconds that a turn or an animation lasts.",
           {.flag = {"--duration", "SECONDS"},
            .byDefault = "4, or as the clip has it",
            .idleWhen = idle::NothingMoves}},
          {"effects", nested(Section, effectsKeys),
           "Shadows, ambient occlusion, the ground's shadow and outlines."},
          {"environment", nested(Section, environmentKeys), "The light that surrounds pbr materials."},
          {"camera",
           nested(SectionOrName, cameraKeys),
           "The camera, or the name of one in `cameras` or in a model.",
           {.flag = {.name = "--camera",
                     .value = "NAME",
                     .help = "Use one of the scene's named cameras, or one in a glTF file"},
            .byDefault = "automatic",
            .idleWhen = idle::ListedCameras}},
          {"cameras", nested(Named, cameraKeys), "Named cameras, for `camera` to pick from."},
          {"materials", nested(Named, materialKeys), "Named materials, for objects to use."},
          {"objects", nested(List, objectKeys), "What is drawn.", {.byDefault = "required"}},
          {"lights",
           listOrWord(lightKeys, "model"),
           "The lights. `model` uses only the lights in the models' files, at their full strength.",
           {.byDefault = "the studio rig"}},
      });
  return table;
}

Scene readScene(Node& document, const Node& look, const SceneRequest& request, Assets& assets) {
  Scene scene{.where = {document.where.file}, .keepsFileAxes = request.keepsFileAxes};
  const Fields fields = sceneKeys().read(&document, scene);
  scene.settings = readSettings(fields, assets.files(), assets.log());
  loadObjects(fields, request, scene, assets);
  findExtents(scene, assets.log());
  readLights(fields.required("lights"), scene, assets.log());
  warnOfIdleObjects(scene, assets.log());
  noteUntracedSplats(scene, assets.log());
  if (!scene.settings.effects.shadows && Fields(fields["effects"], effectsKeys())["shadows"] == nullptr)
    noteIdleShadows(fields.required("lights"), assets.log());
  const auto casts = [](const SceneLight& light) { return light.enabled && light.castsShadow; };
  if (scene.settings.effects.shadows &&
      static_cast<size_t>(std::count_if(scene.lights.begin(), scene.lights.end(), casts)) >
          limits::shadowLights) {
    assets.log().warn(scene.where, "only the first {} lights cast shadows; give the others 'shadow: false'",
                      limits::shadowLights);
  }
  readEnvironment(fields["environment"], scene, request.use == SceneUse::Picture, assets);
  const std::optional<CameraInModel> picked = pickCamera(document, scene, assets.log());
  applyCameraOverrides(document, sceneKeys(), request.overrides);
  addCameraDefaults(document, look.find("camera"));
  const auto readsTime = [&](const Object& object) {
    return scene.shaderOf(object) && scene.shaderOf(object)->readsTime;
  };
  const double clip = longestClip(scene);
  scene.hasOwnDuration = fields["duration"] != nullptr;
  scene.lastsOneClip = clip > 0 && !scene.hasOwnDuration;
  if (scene.lastsOneClip) scene.duration = clip;
  scene.changesWithTime = clip > 0 || mentionsTime(document) ||
                          std::any_of(scene.objects.begin(), scene.objects.end(), readsTime);
  scene.camera = readCamera(fields["camera"], scene.where, assets.log());
  if (picked) picked->animate(scene.camera, request.overrides);
  const Fields image(fields["image"], imageKeys());
  if (image["size"] == nullptr) {
    scene.settings.size = request.usualSize.value_or(scene.settings.size);
    scene.settings.size = sizeForCamera(scene, picked);
  }
  scene.settings.size = request.size.value_or(scene.settings.size);
  readBackground(image["background"], scene.settings, assets.files(), assets.log());
  scene.hasStage = !request.stage.empty();
  return scene;
}

}  // namespace headlight
