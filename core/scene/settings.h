#pragma once

#include <memory>
#include <vector>

#include "core/image/environment/environment.h"
#include "core/image/image.h"
#include "core/scene/shading_models.h"

namespace headlight {

enum class Highlight { Blinn, Phong, None };
enum class Component { All, Ambient, Diffuse, Specular };

enum class ToneMap { Neutral, Aces, AcesFitted, None };

struct Effects {
  bool shadows = false;
  bool softShadows = false;
  bool occlusion = false;
  bool ground = false;
  double groundStrength = 0.88;
  double groundSoftness = 1;
  bool isGroundFramed = false;
  bool wireframe = false;
  vec3 wireframeColor = vec3(0x20, 0x24, 0x2C) / 255.0F;
  /// The outline's width in pixels, or 0 for none.
  double outline = 0;
};

struct EnvironmentSettings {
  /// The map is null if the picture has no use for one.
  std::shared_ptr<const Environment> map;
  bool isVisible = false;
};

/// What holds for the whole picture and does not change with time.
struct Settings {
  ivec2 size{1024};
  int samples = 4;
  /// The scene or a flag gives `samples`.
  bool hasOwnSamples = false;
  /// The background's alpha is 0 or 1.
  vec4 background{vec3(0x36, 0x39, 0x3F) / 255.0F, 1};
  /// An opaque image that is stretched over the picture in place of the background colour, or null.
  std::shared_ptr<const Image> backgroundImage;

  /// Null stands for `auto`, where each material picks its own model.
  const ShadingModel* shading = nullptr;
  /// A user's shader wins over `shading`.
  std::shared_ptr<const UserShader> shader;
  Highlight highlight = Highlight::Blinn;
  Component component = Component::All;
  bool textures = true;
  /// Every surface has one matte material, and no vertex colours.
  bool hasPlainMaterials = false;
  vec3 defaultColor{0.8F};
  double blackLevel = 0;
  /// Whether the default rig gives dark surfaces a sheen, which shows the shape of a model that is mostly
  /// dark.
  bool hasDarkSheen = false;
  /// Toon shading's (above, level) pairs.
  std::vector<vec2> bands = {{0.95, 1}, {0.5, 0.6}, {0.25, 0.4}, {-1, 0.2}};

  ToneMap toneMap = ToneMap::Neutral;
  /// The exposure is in stops.
  double exposure = 0;
  Effects effects;
  EnvironmentSettings environment;

  bool isTransparent() const { return background.a == 0 && !environment.isVisible; }
  double aspect() const { return static_cast<double>(size.x) / size.y; }
};

}  // namespace headlight
