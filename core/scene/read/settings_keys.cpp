#include "core/scene/read/settings_keys.h"

#include "core/base/limits.h"
#include "core/base/text/strings.h"
#include "core/scene/advice/idle_conditions.h"
#include "core/scene/read/shader_file.h"

namespace headlight {
namespace {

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

vec3 readFixedColor(const Node& node) {
  const Triple color = readColor(node);
  if (color.moves())
    throw InputError(node.where, "this colour cannot change with time; leave out t and keyframes");
  return color.at(0);
}

int readSamples(const Node& node) {
  const double count = readConstant(node);
  if (count != 1 && count != 4 && count != 16 && count != 64)
    throw InputError(node.where, "{} is not a number of samples; use 1, 4, 16 or 64", quote(node.text));
  return static_cast<int>(count);
}

}  // namespace

ValueReader<const ShadingModel*> shadingModelChoice() {
  std::vector<std::pair<std::string_view, const ShadingModel*>> choices = {{"auto", nullptr}};
  for (const ShadingModel& model : shadingModels) choices.emplace_back(model.name, &model);
  return values::choice(choices);
}

const KeyTable<Settings>& imageKeys() {
  using namespace values;
  static const KeyTable<Settings> table(
      "'image'",
      {
          {"size",
           &Settings::size,
           custom(readSize, "`[width, height]`, or one number"),
           "The picture's size in pixels.",
           {.flag = {"--size", "WxH|N"}, .byDefault = "1024", .idleWhen = idle::ListedSizes}},
          {"samples",
           &Settings::samples,
           custom(readSamples, "1, 4, 16 or 64", ValueType::Whole),
           "Samples per pixel. More give smoother edges, and 1 turns anti-aliasing off and samples the "
           "pixel's centre.",
           {.flag = {"--samples", "1|4|16|64"},
            .byDefault = "4, or as many as a blur needs",
            .idleWhen = idle::NoColor | idle::SharpSplats}},
          {"background",
           plain(ValueType::Color,
                 "a colour, `transparent`, a gradient such as `white..black`, or an image file"),
           "What lies behind the scene. A gradient runs from top to bottom, and an image covers the picture.",
           {.flag = {.name = "--background",
                     .value = "COLOR|FILE",
                     .help =
                         "A CSS name, '#rrggbb', r,g,b from 0 to 1, transparent, TOP..BOTTOM or an image"},
            .byDefault = "`\"#36393f\"`; lighter for a [dark model](lighting.md#dark-models)",
            .idleWhen = idle::NoColor | idle::ShownEnvironment}},
      });
  return table;
}

const KeyTable<Settings>& shadingKeys() {
  using namespace values;
  static const KeyTable<Settings> table(
      "'shading'",
      {
          {"model",
           &Settings::shading,
           shadingModelChoice(),
           "The lighting model. `auto` picks `pbr` for a glTF material, or one with a pbr key such as "
           "`roughness`, and `phong` for any other.",
           {.flag = {.name = "--shading", .clears = "shading shader"},
            .idleWhen = idle::OnlySplats | idle::UserShader}},
          {"shader",
           plain(ValueType::Text, "a file, or `none`"),
           "A GLSL file that defines vec3 shade(SurfacePoint p), as a lighting model of your own. It wins "
           "over `model`.",
           {.flag = {.name = "--shader", .value = "FILE", .clears = "shading shader"},
            .idleWhen = idle::NoColor | idle::OnlySplats}},
          {"specular",
           &Settings::highlight,
           choice<Highlight>(
               {{"blinn", Highlight::Blinn}, {"phong", Highlight::Phong}, {"none", Highlight::None}}),
           "The kind of highlight.",
           {.flag = {"--specular"},
            .idleWhen = idle::NoColor | idle::OnlySplats | idle::UserShader | idle::NothingLit |
                        idle::NoSpecularTerm}},
          {"component",
           &Settings::component,
           choice<Component>({{"all", Component::All},
                              {"ambient", Component::Ambient},
                              {"diffuse", Component::Diffuse},
                              {"specular", Component::Specular}}),
           "Shows only one term of the lighting equation.",
           {.flag = {"--component"}, .idleWhen = idle::NoColor | idle::OnlySplats | idle::UserShader}},
          {"textures",
           &Settings::textures,
           boolean(),
           "False leaves out all texture maps.",
           {.flag = {.name = "--no-textures", .setting = "false", .help = "Leave textures out"},
            .idleWhen = idle::OnlySplats}},
          {"materials", &Settings::hasPlainMaterials, choice<bool>({{"own", false}, {"plain", true}}),
           "`plain` replaces every material with one matte material, with no maps or vertex colours. Only "
           "flags such as `--color` can change that material."},
          {"default_color",
           &Settings::defaultColor,
           custom(readFixedColor, "a colour", ValueType::Color),
           "The colour of a surface that has none.",
           {.byDefault = "0.8"}},
          {"black_level", &Settings::blackLevel, constant(Range::unit()),
           "Black surfaces are lightened to this grey, so that their shape shows. Other dark colours are "
           "lightened less, and textured surfaces not at all."},
          {"tone_map",
           &Settings::toneMap,
           choice<ToneMap>({{"neutral", ToneMap::Neutral},
                            {"aces", ToneMap::Aces},
                            {"aces-fitted", ToneMap::AcesFitted},
                            {"none", ToneMap::None}}),
           "For pbr, how bright light is brought into range.",
           {.flag = {"--tone-map"},
            .idleWhen = idle::NoColor | idle::OnlySplatLight | idle::Exr | idle::NoPbr}},
          {"exposure",
           &Settings::exposure,
           constant({-64, 64, "from -64 to 64"}),
           "For pbr, the exposure in stops. Each stop doubles the light.",
           {.flag = {"--exposure", "STOPS"}, .idleWhen = idle::NoColor | idle::OnlySplatLight | idle::NoPbr}},
          {"bands",
           &Settings::bands,
           custom(readBands, "`[above, level]` pairs"),
           "For toon, the steps of brightness. A surface gets the `level` of the first pair whose `above` is "
           "less than its light.",
           {.byDefault = "`[[0.95, 1], [0.5, 0.6], [0.25, 0.4], [-1, 0.2]]`; with no `lights`, `[[0.75, 1], "
                         "[0.4, 0.88], [0.1, 0.7], [-1, 0.5]]`"}},
      });
  return table;
}

const KeyTable<Effects>& effectsKeys() {
  using namespace values;
  static const KeyTable<Effects> table(
      "'effects'", {
                       {"shadows",
                        &Effects::shadows,
                        boolean(),
                        "Lights cast shadows.",
                        {.flag = {.name = "--shadows", .setting = "true"},
                         .idleWhen = idle::NoColor | idle::OnlySplats | idle::NothingLit}},
                       {"soft_shadows",
                        &Effects::softShadows,
                        boolean(),
                        "Traces rays for soft shadows, bounced light and reflections. It implies `shadows`.",
                        {.flag = {.name = "--soft-shadows", .setting = "true"},
                         .idleWhen = idle::NoColor | idle::OnlySplats | idle::NothingLit}},
                       {"occlusion",
                        &Effects::occlusion,
                        boolean(),
                        "Ambient occlusion: corners and crevices get less ambient light.",
                        {.flag = {.name = "--occlusion", .setting = "true"},
                         .idleWhen = idle::NoColor | idle::OnlySplats | idle::NoAmbientTerm}},
                       {"ground",
                        &Effects::ground,
                        boolean(),
                        "The scene casts a soft shadow on an unseen floor.",
                        {.flag = {.name = "--ground", .setting = "true"}, .idleWhen = idle::NoColor}},
                       {"ground_strength",
                        &Effects::groundStrength,
                        constant(Range::unit()),
                        "How dark the ground shadow is where the scene touches the floor.",
                        {.flag = {"--ground-strength", "F"}, .idleWhen = idle::NoColor | idle::NoGround}},
                       {"ground_softness",
                        &Effects::groundSoftness,
                        constant({0, 8, "from 0 to 8"}),
                        "Multiplies how far the ground shadow spreads.",
                        {.flag = {"--ground-softness", "F"}, .idleWhen = idle::NoColor | idle::NoGround}},
                       {"ground_framed",
                        &Effects::isGroundFramed,
                        boolean(),
                        "The automatic camera leaves room for the ground shadow.",
                        {.idleWhen = idle::NoGround}},
                       {"wireframe",
                        &Effects::wireframe,
                        boolean(),
                        "Draws the edges of the visible triangles.",
                        {.flag = {.name = "--wireframe", .setting = "true"},
                         .idleWhen = idle::NoColor | idle::OnlySplats}},
                       {"wireframe_color",
                        &Effects::wireframeColor,
                        custom(readFixedColor, "a colour", ValueType::Color),
                        "The colour of the wireframe.",
                        {.byDefault = "`\"#20242c\"`", .idleWhen = idle::NoWireframe}},
                       {"outline",
                        &Effects::outline,
                        constant({0, 200, "from 0 to 200"}),
                        "The width in pixels of lines along silhouettes and creases.",
                        {.flag = {"--outline", "PX"}, .idleWhen = idle::NoColor | idle::OnlySplats}},
                   });
  return table;
}

Settings readSettings(const Fields& scene, Files& files, Log& log) {
  Settings settings;
  settings.hasOwnSamples = imageKeys().read(scene["image"], settings)["samples"] != nullptr;
  if (const Node* shader = shadingKeys().read(scene["shading"], settings)["shader"])
    settings.shader = readShader(*shader, files, log);
  effectsKeys().read(scene["effects"], settings.effects);
  settings.effects.shadows = settings.effects.shadows || settings.effects.softShadows;
  return settings;
}

}  // namespace headlight
