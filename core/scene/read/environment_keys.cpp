#include "core/scene/read/environment_keys.h"

#include "core/base/embedded.h"
#include "core/base/system/input_file.h"
#include "core/base/text/strings.h"
#include "core/image/codecs/exr.h"
#include "core/image/codecs/radiance.h"
#include "core/image/color.h"

namespace headlight {
namespace {

/// Nothing for the studio.
std::optional<Panorama> readSource(const Node* node, Assets& assets) {
  if (node == nullptr || node->text == "studio") return std::nullopt;
  if (node->text == "none") return Panorama();
  const bool isColor = !node->isScalar() || !fs::path(node->text).has_extension() ||
                       parseNumber(split(node->text, ',').back());
  if (isColor) {
    const Triple color = readColor(*node);
    if (color.moves())
      throw InputError(node->where,
                       "the environment's colour cannot change with time; put t in its 'intensity'");
    return Panorama::uniform(srgbToLinear(glm::max(color.at(0), 0.0)));
  }
  const std::optional<fs::path> path = assets.find(node->folder(), node->text, node->where, node->namedBy());
  if (!path)
    throw InputError(
        node->where,
        "environment {} was not found; give studio, none, a colour, or the path of an .hdr or .exr file",
        quote(node->text));
  const InputFile file(*path);
  return isExr(file.bytes()) ? decodeExrPanorama(file.bytes(), {path->string()})
                             : decodeRadiance(file.bytes(), {path->string()}, assets.log());
}

bool usesPbr(const Scene& scene) {
  return std::any_of(scene.objects.begin(), scene.objects.end(), [&](const Object& object) {
    if (!object.model) return false;
    const ShadingModel* shading = scene.shadingOf(object);
    const std::vector<Material>& own = object.model->materials;
    if (shading != nullptr) return shading->isPhysical();
    return object.material.hasPbrValues() ||
           std::any_of(own.begin(), own.end(), std::mem_fn(&Material::hasPbrValues));
  });
}

}  // namespace

const KeyTable<Scene>& environmentKeys() {
  using namespace values;
  const auto isVisible = [](Scene& scene) -> bool& { return scene.settings.environment.isVisible; };
  static const KeyTable<Scene> table(
      "'environment'",
      {
          {"source",
           plain(ValueType::Color, "`studio`, `none`, a colour or a file"),
           "The light for pbr: studio, none, a colour, or an .hdr or .exr file. The file is "
           "equirectangular, and its middle is towards -Z.",
           {.flag = {"--environment", "SOURCE"}, .byDefault = "`studio`"}},
          {"intensity", &Scene::environmentIntensity, quantity(Range::notNegative()),
           "Multiplies the environment's light."},
          {"rotation", &Scene::environmentTurn, quantity(), "Turns the environment about +Y, in degrees."},
          {"visible", isVisible, boolean(), "Shows the environment in place of the background."},
      });
  return table;
}

void readEnvironment(const Node* node, Scene& scene, bool isDrawn, Assets& assets) {
  Log& log = assets.log();
  const Fields fields = environmentKeys().read(node, scene);
  EnvironmentSettings& settings = scene.settings.environment;
  std::optional<Panorama> source = readSource(fields["source"], assets);
  if (!settings.isVisible && !usesPbr(scene)) {
    if (source)
      log.note(fields["source"]->where,
               "the environment lights only pbr materials, and there is none; try --shading pbr");
    return;
  }
  if (!isDrawn) return;
  settings.map = timed(log, "prepare the environment", [&] {
    if (source) return std::make_shared<const Environment>(std::move(*source));
    static const auto studio = std::make_shared<const Environment>(embeddedFile("studio.environment"));
    return studio;
  });
}

}  // namespace headlight
