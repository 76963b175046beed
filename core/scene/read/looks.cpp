#include "core/scene/read/looks.h"

namespace headlight {
namespace {

struct Look {
  std::string_view name;
  std::string_view keys;
  std::string_view lights;
};

// Softer than the studio rig, and short of 1, so that white stands out from a white backdrop.
constexpr std::string_view lightTent = R"(
ambient: 0.44
environment: {intensity: 0.62}
lights:
  - {type: directional, attach: camera, direction: [0.42, -0.72, -0.55], intensity: 0.55, size: 25}
  - {type: directional, attach: camera, direction: [-0.2, 0.3, -0.93], intensity: 0.15, specular: 0, shadow: false, occlusion: true}
)";

// A low key light from the side, with little to fill its shadows, brings out the shape.
constexpr std::string_view sideLight = R"(
ambient: 0.35
environment: {intensity: 0.45}
lights:
  - {type: directional, attach: camera, direction: [0.62, -0.56, -0.55], intensity: 0.8, size: 20}
)";

constexpr auto looks = std::to_array<Look>({
    {"none"},
    {"product", R"(
image: {background: white}
shading: {default_color: "#c4c6ca", black_level: 0.29}
effects: {ground: true, ground_strength: 0.7, ground_softness: 0.6, ground_framed: true}
)",
     lightTent},
    {"cad", R"(
image: {background: white}
shading: {default_color: "#86aede", black_level: 0.32}
effects: {outline: 1.25}
camera: {projection: orthographic}
)",
     lightTent},
    {"clay", R"(
image: {background: "#4a4d53"}
shading: {model: pbr, materials: plain, default_color: "#dccbb8"}
effects: {soft_shadows: true}
)",
     sideLight},
    {"wire", R"(
image: {background: white}
shading: {materials: plain, default_color: "#e6eaf0"}
effects: {wireframe: true}
)",
     lightTent},
});

}  // namespace

ValueSpec lookChoices() {
  ValueSpec spec{.type = ValueType::Choice};
  for (const Look& look : looks) spec.choices.emplace_back(look.name);
  return spec;
}

Node lookDefaults(const Node& document, const Key& key, const std::vector<Override>& overrides) {
  const Node* given = document.find(key.name);
  for (const Override& change : overrides) {
    if (change.key == key.name) given = &change.value;
  }
  if (given == nullptr) return {};
  const Look& look = looks[readChoice(*given, key)];
  return parseDocument(std::string(look.keys) + std::string(look.lights),
                       fmt::format("the look '{}'", look.name));
}

}  // namespace headlight
