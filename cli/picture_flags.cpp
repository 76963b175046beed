#include "cli/picture_flags.h"

#include <array>

#include "core/base/text/strings.h"

namespace headlight::cli {
namespace {

struct Shorthand {
  Flag flag;
  std::string_view key;
  /// What a switch sets its key to.
  std::string_view setting = {};
};

constexpr auto shorthands = std::to_array<Shorthand>({
    {{"--size", "WxH|N", "The picture's size in pixels (1024)"}, "image.size"},
    {{"--samples", "1|4|16|64", "Samples per pixel (4)"}, "image.samples"},
    {{"--background", "COLOR", "A CSS name, '#rrggbb', r,g,b from 0 to 1, or transparent"},
     "image.background"},
    {{"--shading", "auto|unlit|constant|flat|gouraud|phong|toon|pbr", "The lighting model (auto)"},
     "shading.model"},
    {{"--specular", "blinn|phong|none", "The kind of highlight (blinn)"}, "shading.specular"},
    {{"--component", "all|ambient|diffuse|specular", "Show one term of the lighting only"},
     "shading.component"},
    {{"--no-textures", "", "Leave textures out"}, "shading.textures", "false"},
    {{"--azimuth", "DEG", "The camera's angle round +Y: 0 is on +Z, 90 on +X (30)"}, "camera.azimuth"},
    {{"--elevation", "DEG", "The camera's angle above the horizon (20)"}, "camera.elevation"},
    {{"--zoom", "F", "Enlarge the picture by this factor (1)"}, "camera.zoom"},
    {{"--fov", "DEG", "The vertical field of view (30)"}, "camera.fov"},
    {{"--ortho", "", "Use an orthographic camera"}, "camera.projection", "orthographic"},
    {{"--camera", "NAME", "Use one of the scene's named cameras, or one in a glTF file"}, "camera"},
    {{"--light-direction", "X,Y,Z", "The way the first light travels"}, "lights.0.direction"},
    {{"--shadows", "", "Lights cast shadows"}, "effects.shadows", "true"},
    {{"--occlusion", "", "Ambient occlusion"}, "effects.occlusion", "true"},
    {{"--ground", "", "A soft shadow under the model"}, "effects.ground", "true"},
    {{"--outline", "PX", "Lines of this width along silhouettes and creases"}, "effects.outline"},
    {{"--environment", "SOURCE", "The light for pbr: studio, none, a colour or an .hdr file (studio)"},
     "environment.source"},
    {{"--duration", "SECONDS", "How long a turn or an animation lasts (4)"}, "duration"},
    {{"--up", "x|y|z|-x|-y|-z", "The model's up axis"}, "objects.0.up"},
    {{"--color", "COLOR", "The model's colour"}, "objects.0.material.diffuse"},
    {{"--texture", "FILE", "An image to lay on the model"}, "objects.0.material.texture"},
    {{"--normalize", "", "Centre the model and scale its longest side to 1"}, "objects.0.normalize", "true"},
});

}  // namespace

FlagGroup pictureFlags() {
  FlagGroup group{"Picture"};
  for (const Shorthand& shorthand : shorthands) group.flags.push_back(shorthand.flag);

  group.flags.push_back({"--scene", "FILE", "Put the model into this scene, as its first object"});
  group.flags.push_back(
      {"--set", "KEY=VALUE", "Set any scene key, as in lights.0.color=red; may be repeated"});
  return group;
}

std::string keyBehind(const std::string& name) {
  for (const Shorthand& shorthand : shorthands) {
    if (shorthand.flag.name == "--" + name && shorthand.setting == "true") return std::string(shorthand.key);
  }
  return name;
}

std::pair<std::string, std::string> splitAssignment(const std::string& text, const std::string& flag) {
  const size_t equals = text.find('=');
  if (equals == std::string::npos || equals == 0) {
    throw InputError({flag}, "{} is not KEY=VALUE; write it like lights.0.color=red", quote(text));
  }
  return {std::string(trimmed(text.substr(0, equals))), text.substr(equals + 1)};
}

SceneRequest sceneRequest(const fs::path& input, const Arguments& arguments) {
  if (input.empty()) throw InputError("the input's name is empty; give a model or a scene file");
  SceneRequest request{.input = input, .stage = arguments.text("--scene").value_or("")};
  const auto addShorthands = [&](bool replaceOwnShading) {
    for (const auto& [flag, key, setting] : shorthands) {
      const std::optional<std::string> given = arguments.text(flag.name);
      if (!given || (flag.name == "--shading") != replaceOwnShading) continue;
      Node value = parseFlagValue(flag.value.empty() ? std::string(setting) : *given, std::string(flag.name));
      request.overrides.push_back({std::string(key), std::move(value), key.starts_with("objects.")});
    }
  };
  // --shading wipes each object's own shading, so it goes before a --set that may give one back. The other
  // flags go after, since a --set may replace the whole map or list that they write into.
  addShorthands(true);
  for (const std::string& assignment : arguments.all("--set")) {
    const auto [key, value] = splitAssignment(assignment, "--set");
    request.overrides.push_back({key, parseFlagValue(value, "--set " + key)});
  }
  addShorthands(false);
  return request;
}

}  // namespace headlight::cli
