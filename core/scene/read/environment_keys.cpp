#include "core/scene/read/environment_keys.h"

#include "core/base/binary/packing.h"
#include "core/base/embedded.h"
#include "core/base/system/input_file.h"
#include "core/base/text/strings.h"
#include "core/image/codecs/exr.h"
#include "core/image/codecs/radiance.h"
#include "core/image/color.h"
#include "core/scene/advice/idle_conditions.h"

namespace headlight {
namespace {

struct PanoramaSource {
  /// The file is empty for an environment of one colour.
  fs::path file;
  vec3 color{0};

  Panorama read(Log& log) const {
    if (file.empty()) return Panorama::uniform(color);
    const InputFile input(file);
    return isExr(input.bytes()) ? decodeExrPanorama(input.bytes(), {file.string()}, log)
                                : decodeRadiance(input.bytes(), {file.string()}, log);
  }
};

size_t bytesOfEnvironment(const Environment& environment) {
  return 2 * sizeof(vec3) * (environment.panorama.pixels.size() + environment.levels[0].texels.size());
}

/// Returns nothing for the built-in studio.
std::optional<PanoramaSource> readSource(const Node* node, Assets& assets) {
  if (node == nullptr || node->text == "studio") return std::nullopt;
  if (node->text == "none") return PanoramaSource();
  const bool isColor = !node->isScalar() || !fs::path(node->text).has_extension() ||
                       parseNumber(split(node->text, ',').back());
  if (isColor) {
    const Triple color = readColor(*node);
    if (color.moves())
      throw InputError(node->where,
                       "the environment's colour cannot change with time; put t in its 'intensity'");
    return PanoramaSource{.color = srgbToLinear(glm::max(color.at(0), 0.0))};
  }
  const std::optional<fs::path> path = assets.find(node->folder(), node->text, node->where, node->namedBy());
  if (!path)
    throw InputError(
        node->where,
        "environment {} was not found; give studio, none, a colour, or the path of an .hdr or .exr file",
        quote(node->text));
  return PanoramaSource{*path};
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
           {.flag = {"--environment", "SOURCE"},
            .byDefault = "`studio`",
            .idleWhen = idle::NoColor | idle::OnlySplatLight}},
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
  const std::optional<PanoramaSource> source = readSource(fields["source"], assets);
  const bool isUsed = settings.isVisible || usesPbr(scene);
  if (source && !(isUsed && isDrawn)) source->read(log);  // A damaged file is an error all the same.
  if (!isUsed) {
    if (source)
      log.note(fields["source"]->where,
               "the environment lights only pbr materials, and there is none; try --shading pbr");
    return;
  }
  if (!isDrawn) return;
  settings.map = timed(log, "prepare the environment", [&] {
    if (source) {
      const auto& [file, color] = *source;
      return assets.cached<Environment>(
          fmt::format("environment {} {} {} {}", color.r, color.g, color.b, file.string()), file,
          bytesOfEnvironment, [&] { return std::make_shared<const Environment>(source->read(log)); });
    }
    static const auto studio =
        std::make_shared<const Environment>(unpacked<Environment>(embeddedFile("studio.environment")));
    return studio;
  });
}

}  // namespace headlight
