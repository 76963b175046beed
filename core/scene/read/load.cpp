#include "core/scene/read/load.h"

#include "core/base/system/input_file.h"
#include "core/base/text/strings.h"
#include "core/formats/formats.h"
#include "core/formats/signatures.h"
#include "core/image/color.h"
#include "core/scene/dark_models.h"
#include "core/scene/lights.h"
#include "core/scene/read/background_key.h"
#include "core/scene/read/light_keys.h"
#include "core/scene/read/looks.h"
#include "core/scene/read/settings_keys.h"

namespace headlight {
namespace {

bool statesFormat(const Override& change) {
  return change.needsBareModel && change.key == "objects.0.format";
}

Node checkedScene(Node document) {
  if (document.kind == Node::Kind::Null) {
    throw InputError(document.where, "the scene is empty; start with 'objects: [{{shape: sphere}}]'");
  }
  checkVersion(document, "scene");
  const Fields checked(&document, sceneKeys());
  return document;
}

Node sceneDocument(const fs::path& path, Files& files) {
  files.addInput(path);
  return checkedScene(readDocument(path));
}

Node documentFor(const SceneRequest& request, bool isBare, Files& files) {
  if (!isBare) {
    if (!request.stage.empty())
      throw InputError({"--scene"}, "this flag is for a model, and the input is a scene already; drop one");
    for (const Override& change : request.overrides) {
      if (change.needsBareModel && !statesFormat(change)) {
        throw InputError(change.value.where,
                         "this flag is for a model, and the input is a scene; use --set {}=...", change.key);
      }
    }
    return request.text ? checkedScene(parseDocument(*request.text, request.input.string()))
                        : sceneDocument(request.input, files);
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

/// The usual backdrop and bands stay for a scene that brings its own lights.
void suitDefaultsToRig(const Node& document, const SceneRequest& request, Scene& scene) {
  const auto isGiven = [&](const char* section, const char* key) {
    return document.find(section) != nullptr && document.find(section)->find(key) != nullptr;
  };
  Settings& settings = scene.settings;
  // Toon sees only the key light, so its bands stand in for the rest of the rig.
  if (!isGiven("shading", "bands")) settings.bands = {{0.75, 1}, {0.4, 0.88}, {0.1, 0.7}, {-1, 0.5}};
  if (!request.suitsDarkModels || request.use != SceneUse::Picture || isGiven("image", "background") ||
      settings.environment.isVisible || !isMostlyDark(scene))
    return;
  settings.background = vec4(colorOfHex(0xC8CACE), 1);
  settings.hasDarkSheen = !request.fixesRig && !isGiven("shading", "black_level");
}

Scene readRequest(SceneRequest request, Assets& assets) {
  // The input is added before any look at its content, which --confine may forbid.
  if (!request.text) assets.files().addInput(splitAtArchive(request.input).first);
  const bool isBare = !isScene(request);
  Node document = documentFor(request, isBare, assets.files());
  if (!isBare) std::erase_if(request.overrides, statesFormat);
  // The rig comes in before the overrides, so that they can change its lights, unless they replace them all.
  const auto replacesLights = [](const Override& change) { return change.key == "lights"; };
  const bool usesRig = document.find("lights") == nullptr &&
                       std::none_of(request.overrides.begin(), request.overrides.end(), replacesLights);
  const Node look = lookDefaults(document, *sceneKeys().find("look"), request.overrides);
  if (usesRig) addRig(document, look, request.fixesRig);
  applyOverrides(document, sceneKeys(), request.overrides);
  for (const char* section : {"image", "shading", "effects", "environment"}) {
    if (const Node* defaults = look.find(section))
      addDefaults(document.findOrAdd(section, defaults->where), *defaults);
  }
  Scene scene = readScene(document, look, request, assets);
  const size_t rigSize = scene.lights.size();
  if (usesRig) addModelLights(scene, Dimming::IfBlinding, assets.log());
  if (usesRig) suitDefaultsToRig(document, request, scene);
  const auto changesLights = [](const Override& change) { return change.key.starts_with("lights."); };
  reportLostMaps(scene, request.use, request.aovs, assets.log());
  scene.carriesRig = usesRig && !request.fixesRig;
  scene.hasStudioRig = scene.carriesRig && scene.lights.size() == rigSize &&
                       std::none_of(request.overrides.begin(), request.overrides.end(), changesLights);
  return scene;
}

}  // namespace

bool isSceneEnding(std::string_view ending) {
  if (ending.starts_with('.')) ending.remove_prefix(1);
  return ending == "yaml" || ending == "yml" || ending == "json";
}

bool isScene(const SceneRequest& request) {
  if (request.text) return true;
  const fs::path& path = request.input;
  const auto stated = std::find_if(request.overrides.begin(), request.overrides.end(), statesFormat);
  if (stated != request.overrides.end()) return isSceneEnding(lowered(stated->value.text));
  const std::string ending = endingOf(path);
  std::error_code error;
  // A .json file may be a model, since glTF is JSON too.
  if (ending == ".json" && fs::is_regular_file(path, error))
    return endingForContent(InputFile(path).bytes()).empty();
  return isSceneEnding(ending);
}

void checkRequest(const SceneRequest& request, Files& files) {
  Node document = request.stage.empty() ? Node{.kind = Node::Kind::Map} : sceneDocument(request.stage, files);
  std::vector<Override> settings = request.overrides;
  std::erase_if(settings, [](const Override& change) {
    const std::vector<std::string> steps = split(change.key, '.');
    return steps.size() != 2 || (steps[0] != "image" && steps[0] != "shading" && steps[0] != "effects");
  });
  lookDefaults(document, *sceneKeys().find("look"), request.overrides);
  applyOverrides(document, sceneKeys(), settings);
  Log repeatedForEachInput;
  const Fields fields(&document, sceneKeys());
  Settings checked = readSettings(fields, files, repeatedForEachInput);
  readBackground(Fields(fields["image"], imageKeys())["background"], checked, files, repeatedForEachInput);
}

Scene loadScene(const SceneRequest& request, Assets& assets) {
  Scene scene;
  withSteadyInputs([&] { scene = readRequest(request, assets); });
  return scene;
}

}  // namespace headlight
