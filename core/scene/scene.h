#pragma once

#include <optional>

#include "core/camera/calibration.h"
#include "core/document/quantity.h"
#include "core/model/model.h"
#include "core/scene/material_edit.h"
#include "core/scene/settings.h"

namespace headlight {

/// For each mesh, what framing counts of it: the mesh itself, or only the positions and bounds of what is
/// seen.
using Extents = std::map<const Mesh*, std::shared_ptr<const Mesh>>;

struct Object {
  Location where;
  std::string name;
  /// The parent is the index of an earlier object.
  std::optional<size_t> parent;
  Triple position;
  Triple rotation;
  Triple scale{1};
  /// An object is also hidden when a parent is.
  bool visible = true;
  /// If unset, the scene's shading applies. A null pointer stands for `auto`.
  std::optional<const ShadingModel*> shading;
  /// If unset, the scene's shader may apply. A null pointer stands for `none`.
  std::optional<std::shared_ptr<const UserShader>> shader;
  /// A group has no model.
  std::shared_ptr<const Model> model;
  bool normalizes = false;
  bool framesOutliers = false;
  std::shared_ptr<const Extents> extents;
  /// For a model that plays a clip: the outermost points that it ever reaches, which is what framing counts.
  std::shared_ptr<const Mesh> sweep;
  /// The axis that was turned to +Y.
  Axis upAxis = Axis::Y;
  /// Stands the model up and normalises it.
  dmat4 modelToObject{1};
  MaterialEdit material;

  bool isDrawn() const { return visible && model; }
  bool isAnimated() const { return model && model->animation; }
  /// Returns what framing counts of a mesh, or null for one that only one moment of a clip has.
  std::shared_ptr<const Mesh> extentOf(const Mesh& mesh) const {
    return extents && extents->contains(&mesh) ? extents->at(&mesh) : nullptr;
  }
};

struct SceneLight {
  enum class Space { World, Camera, Object };

  /// A light's ambient, diffuse or specular term: a multiple of its `color`, or a colour of its own.
  struct Tint {
    Triple value;
    bool isShareOfColor = true;
  };

  Location where;
  LightType type = LightType::Directional;
  Triple color{1};
  Quantity intensity = 1;
  Tint ambient{Triple(0)};
  Tint diffuse{Triple(1)};
  Tint specular{Triple(1)};
  Triple position;
  Triple direction{0, 0, -1};
  std::optional<Triple> target;
  Triple attenuation{1, 0, 0};
  Quantity cutoff = 30;
  Quantity inner = 0;
  /// A directional light's angular diameter in degrees, or a point or spot light's diameter in world units.
  std::optional<Quantity> size;
  Space space = Space::World;
  size_t object = 0;
  bool enabled = true;
  bool castsShadow = true;
  bool isOccluded = false;
  /// For a light that the object's model brings: which of them it is, and by how much it is dimmed.
  std::optional<size_t> modelLight;
  double dimming = 1;
  double range = HUGE_VAL;
};

struct SceneCamera {
  Location where;
  std::optional<Triple> position, target, up;
  /// With a position, an angle moves the camera about its target.
  std::optional<Quantity> azimuth, elevation;
  Quantity zoom = 1;
  bool orthographic = false;
  Quantity fov = 30;
  std::optional<Quantity> height, near, far;
  /// Intrinsics win over `fov` and `height`.
  std::optional<Intrinsics> intrinsics;
  /// The camera-to-world matrix, in `convention`. `position` is set from it.
  std::optional<dmat4> matrix;
  Convention convention = Convention::OpenGl;
  /// At most one of `aperture` and `fStop` is set.
  std::optional<Quantity> aperture, fStop, focus;
  /// The seconds that the shutter is open for.
  double shutter = 0;

  bool hasAperture() const { return aperture || fStop; }
};

/// How objects spin in an orbit that leaves the camera where it is.
struct Turntable {
  int axis = 1;
  dvec3 pivot{0};
};

/// A checked scene with its models loaded. Its numbers may still depend on time.
struct Scene {
  static constexpr double usualDuration = 4;

  Location where;
  Settings settings;
  Triple ambient;
  double duration = usualDuration;
  /// The scene or a flag gives the duration.
  bool hasOwnDuration = false;
  /// The duration is that of the longest clip that plays, since the scene gives none.
  bool lastsOneClip = false;
  /// Some number in it has keyframes or is an expression in `t`, a clip plays, or a shader reads the time.
  bool changesWithTime = false;
  Quantity environmentIntensity = 1;
  Quantity environmentTurn = 0;
  /// The lights are a default rig that moves with the camera.
  bool carriesRig = false;
  /// The lights are the studio rig, unchanged, so a shader may hold them as constants.
  bool hasStudioRig = false;
  SceneCamera camera;
  Turntable turntable;
  /// Only the first object stands on the turntable, and the rest are its stage.
  bool hasStage = false;
  /// Models stay in their files' coordinates, unless they are given an `up`.
  bool keepsFileAxes = false;
  /// Parents come before their children.
  std::vector<Object> objects;
  std::vector<SceneLight> lights;

  /// An object's own keys win over the scene's, and on each level a shader wins over a model.
  std::shared_ptr<const UserShader> shaderOf(const Object& object) const {
    return object.shader.value_or(object.shading ? nullptr : settings.shader);
  }
  /// Returns null for `auto`, where each material picks its own model.
  const ShadingModel* shadingOf(const Object& object) const {
    return shaderOf(object) ? &userShadingModel : object.shading.value_or(settings.shading);
  }
};

}  // namespace headlight
