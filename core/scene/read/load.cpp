#include "core/scene/read/load.h"

#include "core/base/system/input_file.h"
#include "core/base/text/strings.h"
#include "core/document/fields.h"
#include "core/scene/lights.h"
#include "core/scene/read/camera_keys.h"
#include "core/scene/read/environment_keys.h"
#include "core/scene/read/object_keys.h"

namespace headlight {
namespace {

Node sceneDocument(const fs::path& path, Files& files) {
  files.addInput(path);
  Node document = readDocument(path);
  if (document.kind == Node::Kind::Null) {
    throw InputError(document.where, "the scene is empty; start with 'objects: [{{shape: sphere}}]'");
  }
  checkVersion(document, "scene");
  const Fields checked(&document, keys::scene);
  return document;
}

Node documentFor(const SceneRequest& request, Files& files) {
  if (isSceneFile(request.input)) {
    if (!request.stage.empty())
      throw InputError({"--scene"}, "this flag is for a model, and the input is a scene already; drop one");
    for (const Override& change : request.overrides) {
      if (change.needsBareModel) {
        throw InputError(change.value.where,
                         "this flag is for a model, and the input is a scene; use --set {}=...", change.key);
      }
    }
    return sceneDocument(request.input, files);
  }
  const Location where{request.input.string()};
  Node object{.kind = Node::Kind::Map, .where = where};
  object.findOrAdd("model", where) = {
      .kind = Node::Kind::Scalar, .where = where, .fromFlag = true, .text = where.file};
  Node document = request.stage.empty() ? Node{.kind = Node::Kind::Map, .where = where}
                                        : sceneDocument(request.stage, files);
  // The scene cannot know the model's name, so a material called "model" is the one for it.
  const Node* materials = document.find("materials");
  if (const Node* material = materials != nullptr ? materials->find("model") : nullptr)
    object.findOrAdd("material", where) = *material;
  Node& objects = document.findOrAdd("objects", where);
  if (objects.kind == Node::Kind::Null) objects.kind = Node::Kind::List;
  readList(objects);
  objects.items.insert(objects.items.begin(), object);
  return document;
}

ivec2 readSize(const Node& node) {
  std::vector<Node> sides = numbersIn(node);
  if (sides.empty()) {
    for (const std::string& side : split(replaced(lowered(readText(node)), "×", "x"), 'x'))
      sides.emplace_back(node).text = side;
  }
  const auto isNumber = [](const Node& side) { return parseNumber(trimmed(side.text)).has_value(); };
  if (sides.size() > 2 || !std::all_of(sides.begin(), sides.end(), isNumber)) {
    throw InputError(node.where, "this is not a size; write {}, or one number",
                     node.fromFlag ? "1280x720" : "[1280, 720]");
  }
  return ivec2{readWhole(sides.front(), 1, limits::pictureSide),
               readWhole(sides.back(), 1, limits::pictureSide)};
}

vec4 readBackground(const Node& node) {
  if (equalIgnoringCase(node.text, "transparent")) return vec4(0);
  const Triple color = readColor(node);
  if (color.moves())
    throw InputError(node.where, "the background cannot change with time; write it without t");
  const dvec3 value = color.at(0);
  if (value != glm::clamp(value, 0.0, 1.0)) {
    throw InputError(node.where,
                     "this colour is out of range; colours run from 0 to 1, or write \"#rrggbb\"");
  }
  return {value, 1};
}

std::vector<vec2> readBands(const Node& node) {
  std::vector<vec2> bands;
  for (const Node& band : readList(node)) {
    const std::vector<Node> pair = numbersIn(band);
    if (pair.size() != 2) throw InputError(band.where, "expected a band here; write it as [above, level]");
    bands.push_back(vec2(dvec2{readConstant(pair[0]), readConstant(pair[1])}));
  }
  if (bands.empty() || bands.size() > limits::toonBands) {
    throw InputError(node.where, "there are {} bands; give from 1 to the limit of {}", bands.size(),
                     limits::toonBands);
  }
  return bands;
}

Settings readSettings(const Fields& scene) {
  Settings settings;
  const Fields image(scene["image"], keys::image);
  if (const Node* size = image["size"]) settings.size = readSize(*size);
  if (const Node* background = image["background"]) settings.background = readBackground(*background);
  if (const Node* samples = image["samples"]) {
    const double count = readConstant(*samples);
    if (count != 1 && count != 4 && count != 16 && count != 64) {
      throw InputError(samples->where, "{} is not a number of samples; use 1, 4, 16 or 64",
                       quote(samples->text));
    }
    settings.samples = static_cast<int>(count);
  }
  const Fields shading(scene["shading"], keys::shading);
  if (const size_t model = shading.choice<size_t>("model").value_or(0))
    settings.shading = &shadingModels[model - 1];
  settings.highlight = shading.choice<Highlight>("specular").value_or(settings.highlight);
  settings.component = shading.choice<Component>("component").value_or(settings.component);
  settings.textures = shading.boolean("textures").value_or(settings.textures);
  if (const Node* bands = shading["bands"]) settings.bands = readBands(*bands);
  settings.toneMap = shading.choice<ToneMap>("tone_map").value_or(settings.toneMap);
  settings.exposure = shading.constant("exposure", {-64, 64, "from -64 to 64"}).value_or(0);
  const Fields effects(scene["effects"], keys::effects);
  settings.effects = {effects.boolean("shadows").value_or(false),
                      effects.boolean("occlusion").value_or(false), effects.boolean("ground").value_or(false),
                      effects.constant("outline", {0, 200, "from 0 to 200"}).value_or(0)};
  return settings;
}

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

/// Whether some value has a `t` that stands by itself. A name may have one too, which only costs a note.
bool mentionsTime(const Node& node) {
  const auto isLetter = [](char c) { return std::isalpha(static_cast<unsigned char>(c)) != 0; };
  const std::string text = ' ' + node.text + ' ';
  for (size_t at = text.find('t'); at != std::string::npos; at = text.find('t', at + 1)) {
    if (!isLetter(text[at - 1]) && !isLetter(text[at + 1])) return true;
  }
  return std::any_of(node.items.begin(), node.items.end(), mentionsTime);
}

Scene readScene(Node& document, const SceneRequest& request, Assets& assets) {
  const Fields fields(&document, keys::scene);
  Scene scene{.where = {document.where.file}, .settings = readSettings(fields)};
  scene.ambient = fields.color("ambient").value_or(scene.ambient);
  scene.duration = fields.constant("duration", Range::positive()).value_or(scene.duration);

  assets.setDecodesTextures(scene.settings.textures);
  const Node& objects = fields.required("objects");
  scene.objects = readObjects(objects, fields["materials"], assets);
  if (scene.objects.empty())
    throw InputError(objects.where, "there are no objects; add one such as {{shape: sphere}}");

  for (const Node& light : readList(fields.required("lights"))) {
    if (scene.lights.size() == limits::lights) {
      throw InputError(light.where, "the scene passes the limit of {} lights; remove some", limits::lights);
    }
    scene.lights.push_back(readLight(light, scene.objects));
  }
  warnOfIdleObjects(scene, assets.log());
  if (Fields(fields["effects"], keys::effects)["shadows"] == nullptr)
    noteIdleShadows(fields.required("lights"), assets.log());
  const auto casts = [](const SceneLight& light) { return light.enabled && light.castsShadow; };
  if (scene.settings.effects.shadows &&
      static_cast<size_t>(std::count_if(scene.lights.begin(), scene.lights.end(), casts)) >
          limits::shadowLights) {
    assets.log().warn(scene.where, "only the first {} lights cast shadows; give the others 'shadow: false'",
                      limits::shadowLights);
  }
  readEnvironment(fields["environment"], scene, request.isDrawn, assets);
  const std::optional<double> aspect = pickCamera(document, scene, assets.log());
  if (aspect && Fields(fields["image"], keys::image)["size"] == nullptr) {
    const dvec2 shape = *aspect > 1 ? dvec2(1, 1 / *aspect) : dvec2(*aspect, 1);
    scene.settings.size = glm::max(glm::round(shape * dvec2(scene.settings.size)), 1.0);
  }
  applyCameraOverrides(document, request.overrides);
  scene.changesWithTime = mentionsTime(document);
  scene.camera = readCamera(fields["camera"], scene.where, assets.log());
  return scene;
}

}  // namespace

bool isSceneFile(const fs::path& path) {
  const std::string ending = endingOf(path);
  return ending == ".yaml" || ending == ".yml" || ending == ".json";
}

void checkRequest(const SceneRequest& request, Files& files) {
  Node document = request.stage.empty() ? Node{.kind = Node::Kind::Map} : sceneDocument(request.stage, files);
  std::vector<Override> settings = request.overrides;
  std::erase_if(settings, [](const Override& change) {
    const std::vector<std::string> steps = split(change.key, '.');
    return steps.size() != 2 || (steps[0] != "image" && steps[0] != "shading" && steps[0] != "effects");
  });
  applyOverrides(document, settings);
  readSettings(Fields(&document, keys::scene));
}

Scene loadScene(const SceneRequest& request, Assets& assets) {
  Node document = documentFor(request, assets.files());
  // The rig comes in before the overrides, so that they can change its lights, unless they replace them all.
  const auto replacesLights = [](const Override& change) { return change.key == "lights"; };
  const bool usesRig = document.find("lights") == nullptr &&
                       std::none_of(request.overrides.begin(), request.overrides.end(), replacesLights);
  if (usesRig) addStudioRig(document);
  applyOverrides(document, request.overrides);
  Scene scene = readScene(document, request, assets);
  const size_t rigSize = scene.lights.size();
  if (usesRig) addModelLights(scene, assets.log());
  const auto changesLights = [](const Override& change) { return change.key.starts_with("lights."); };
  scene.hasStudioRig = usesRig && scene.lights.size() == rigSize &&
                       std::none_of(request.overrides.begin(), request.overrides.end(), changesLights);
  return scene;
}

}  // namespace headlight
