#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/base/math.h"

namespace headlight {

/// Scale first, then rotation, then translation.
struct Trs {
  dvec3 translation{0};
  /// A quaternion x, y, z, w of any length.
  dvec4 rotation{0, 0, 0, 1};
  dvec3 scale{1};

  /// A matrix's shear is lost.
  static Trs of(const dmat4& matrix);

  dmat4 matrix() const;
};

struct ModelNode {
  std::string name;
  /// The parent is an earlier node.
  std::optional<size_t> parent;
  /// The transform leads to its parent's space.
  std::variant<Trs, dmat4> transform;
  std::vector<size_t> meshes;
  /// With a skin, the joints place the meshes, and the node's own transform does not, unless the skin says
  /// so.
  std::optional<size_t> skin;
  std::vector<double> morphWeights;
  /// The meshes are drawn once for each of these, in the node's space. Empty means once.
  std::vector<dmat4> copies;
  /// False hides its meshes and lights, and those of all nodes below it.
  bool isVisible = true;
};

struct ModelCamera {
  /// The names are its node's, its own, and its number.
  std::vector<std::string> names;
  /// It looks down this node's −Z, with +Y up.
  size_t node = 0;
  double fovDegrees = 0;
  /// Only an orthographic camera has a height.
  std::optional<double> height;
  /// Width over height, if the file says.
  std::optional<double> aspect;
};

enum class LightType { Directional, Point, Spot };

/// A light that a glTF file brings.
struct ModelLight {
  LightType type = LightType::Point;
  /// It shines down this node's −Z.
  size_t node = 0;
  /// The colour is in sRGB.
  vec3 color{1};
  /// The intensity at distance 1, as a scene's lights count it.
  double intensity = 1;
  /// It fades to nothing at this distance.
  double range = HUGE_VAL;
  double innerDegrees = 0;
  double outerDegrees = 45;
};

}  // namespace headlight
