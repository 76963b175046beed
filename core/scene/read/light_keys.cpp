#include "core/scene/read/light_keys.h"

#include "core/base/limits.h"
#include "core/base/text/strings.h"
#include "core/base/text/suggestion.h"
#include "core/scene/advice/idle_conditions.h"
#include "core/scene/lights.h"

namespace headlight {
namespace {

SceneLight::Tint readTint(const Node& node) {
  SceneLight::Tint tint;
  tint.value = readColor(node);
  tint.isShareOfColor = isGrey(node);
  return tint;
}

void attach(SceneLight& light, const Node& node, const std::vector<Object>& objects) {
  const std::string& name = readText(node);
  if (name == "world") return;
  light.space = name == "camera" ? SceneLight::Space::Camera : SceneLight::Space::Object;
  if (name == "camera") return;
  std::vector<std::string> choices = {"world", "camera"};
  int matches = 0;
  for (size_t i = 0; i < objects.size(); ++i) {
    if (objects[i].name.empty()) continue;
    choices.push_back(objects[i].name);
    if (objects[i].name == name && ++matches == 1) light.object = i;
  }
  if (matches == 0)
    throw InputError(node.where, "there is no object {} to attach to; {}", quote(name),
                     suggestion(name, choices));
  if (matches > 1)
    throw InputError(node.where, "{} objects are named {}; give each its own name", matches, quote(name));
}

}  // namespace

const KeyTable<SceneLight>& lightKeys() {
  using namespace values;
  using enum LightType;
  constexpr Range halfAngle{0, 180, "from 0 to 180"};
  const auto tint = [] { return custom(readTint, "a colour", ValueType::Color); };
  static const KeyTable<SceneLight> table(
      "a light",
      {
          {"type",
           &SceneLight::type,
           choice<LightType>({{"directional", Directional}, {"point", Point}, {"spot", Spot}}),
           "The kind of light.",
           {.byDefault = "required"}},
          {"color", &SceneLight::color, color(), "The light's colour."},
          {"intensity", &SceneLight::intensity, quantity(),
           "Multiplies the light's `ambient`, `diffuse` and `specular`."},
          {"ambient",
           &SceneLight::ambient,
           tint(),
           "The light's ambient term. A single number multiplies `color`, and a colour is used in place of "
           "`color`.",
           {.byDefault = "0"}},
          {"diffuse",
           &SceneLight::diffuse,
           tint(),
           "The light's diffuse term, as a multiple of `color` or a colour of its own.",
           {.byDefault = "1"}},
          {"specular",
           &SceneLight::specular,
           tint(),
           "The light's specular term, as a multiple of `color` or a colour of its own.",
           {.byDefault = "1"}},
          {"position", &SceneLight::position, vector(), "Where a point or spot light is."},
          {"direction",
           &SceneLight::direction,
           vector(),
           "The way the light travels.",
           {.flag = {.name = "--light-direction",
                     .value = "X,Y,Z",
                     .help = "The way the first light travels"},
            .rival = "target",
            .idleWhen = idle::NoColor | idle::OnlySplats | idle::PointLight | idle::NothingLit}},
          {"target",
           &SceneLight::target,
           vector(),
           "A point to aim at, in place of `direction`.",
           {.rival = "direction"}},
          {"attenuation", &SceneLight::attenuation, vector(Range::notNegative()),
           "The constant, linear and quadratic terms of the falloff with distance."},
          {"cutoff", &SceneLight::cutoff, quantity(halfAngle), "A spot is dark outside this half-angle."},
          {"inner", &SceneLight::inner, quantity(halfAngle),
           "A spot has its full strength inside this half-angle."},
          {"size",
           &SceneLight::size,
           quantity(Range::notNegative()),
           "The light's diameter, for soft shadows. It is in degrees for a directional light, and in world "
           "units for a point or spot light.",
           {.byDefault = "5 degrees as seen from the surface; 15 for the rig",
            .idleWhen = idle::NoSoftShadows}},
          {"attach",
           plain(ValueType::Text, "`world`, `camera` or an object's name"),
           "What the light moves with. Its position and direction are in that space.",
           {.byDefault = "`world`"}},
          {"shadow", &SceneLight::castsShadow, boolean(),
           "Whether the light casts a shadow when `effects.shadows` is on. In the studio rig, only the key "
           "light does."},
          {"occlusion", &SceneLight::isOccluded, boolean(),
           "Whether `effects.occlusion` dims this light too. It dims the studio rig's fill and rim lights."},
          {"enabled", &SceneLight::enabled, boolean(), "False switches the light off."},
      });
  return table;
}

void readLights(const Node& lights, Scene& scene, Log& log) {
  if (lights.isScalar() && lights.text == "model") return addModelLights(scene, Dimming::Never, log);
  if (lights.isScalar())
    throw InputError(lights.where,
                     "expected a list here, or 'model'; write each light as '- {{type: point}}'");
  for (const Node& node : readList(lights)) {
    if (scene.lights.size() == limits::lights)
      throw InputError(node.where, "the scene passes the limit of {} lights; remove some", limits::lights);
    SceneLight& light = scene.lights.emplace_back(SceneLight{.where = node.where});
    const Fields fields = lightKeys().read(&node, light);
    fields.required("type");
    if (light.target && fields["direction"] != nullptr)
      throw InputError(node.where, "a light has both 'direction' and 'target'; keep one");
    if (const Node* space = fields["attach"]) attach(light, *space, scene.objects);
  }
}

}  // namespace headlight
