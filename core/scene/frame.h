#pragma once

#include "core/camera/camera.h"
#include "core/scene/scene.h"

namespace headlight {

/// An enabled light, in world space.
struct Light {
  LightType type = LightType::Directional;
  dvec3 position{0};
  dvec3 direction{0, 0, -1};
  vec3 ambient{0};
  vec3 diffuse{0};
  vec3 specular{0};
  dvec3 attenuation{1, 0, 0};
  double cutoffDegrees = 0;
  double innerDegrees = 0;
  /// As glTF has it, a model's own light fades to nothing at its range, and its cone's factor is squared.
  double range = HUGE_VAL;
  bool hasSquaredCone = false;
  /// For pbr.
  vec3 linearDiffuse{0};
  vec3 linearSpecular{0};
  bool castsShadow = true;
  bool isOccluded = false;
  /// See SceneLight.
  std::optional<double> size;
  /// It neither follows the camera nor changes by itself.
  bool isStill = false;

  /// A spot's cone as a ramp in cos θ: its slope, its offset, and 1 if it is squared.
  vec3 coneRamp() const;
  bool operator==(const Light&) const = default;
};

/// A mesh where the scene puts it.
struct Placement {
  std::shared_ptr<const Mesh> mesh;
  /// Takes the mesh's stored positions.
  dmat4 toWorld{1};
  size_t object = 0;
  /// Of the object's model.
  size_t node = 0;
  /// See Extents. Null is all of the mesh.
  std::shared_ptr<const Mesh> seen;
  /// See Instance.
  std::shared_ptr<const std::vector<DecalRank>> decalRanks;

  const Mesh& extent() const { return seen ? *seen : *mesh; }

  bool operator==(const Placement&) const = default;
};

struct Surface {
  Material material;
  const ShadingModel* shading = shadingModel("phong");
  /// With userShadingModel.
  std::shared_ptr<const UserShader> shader;
  /// The material's, if the shading model draws them.
  Lobes lobes;

  bool isGlass() const { return lobes.has(Lobe::Transmission); }
  bool operator==(const Surface&) const = default;
};

struct Draw : Placement {
  /// Indexed by a primitive's material.
  std::shared_ptr<const std::vector<Surface>> surfaces;

  /// 1 for the scene's first drawn object, 2 for the next, and so on.
  size_t objectNumber = 1;
  /// The same for the nodes that have meshes. See partNames.
  size_t partNumber = 1;

  const Surface& surfaceOf(const Primitive& primitive) const { return (*surfaces)[primitive.material]; }
};

/// The scene at one time, with its camera: all that one picture needs.
struct Frame {
  Settings settings;
  Camera camera;
  vec3 ambient{0};
  double time = 0;
  std::vector<Light> lights;
  std::vector<Draw> draws;
  /// The highest numbers that any frame may have.
  size_t objectCount = 0;
  size_t partCount = 0;
  bool hasStudioRig = false;
  /// Neither the ambient light nor any light's colours or cone change with time.
  bool lightsKeepTheirLooks = true;
  double environmentIntensity = 1;
  /// Degrees about +Y.
  double environmentTurn = 0;
  /// For the ground's shadow: the lowest that anything gets at any time.
  double groundHeight = 0;
  /// It is the first frame of its job.
  bool isFirst = true;
  /// It differs from the frame before only by a small step across the lens, so that one's traced light
  /// serves.
  bool reusesTracedLight = false;
  /// For a frame that is drawn to be distorted: the size of the picture that it becomes, and how many of its
  /// own pixels make one of those, across.
  std::optional<ivec2> finalSize;
  double oversampling = 1;

  double finalShortSide() const { return -largest(-finalSize.value_or(settings.size)); }
  bool hasSplats() const {
    return std::any_of(draws.begin(), draws.end(), [](const Draw& draw) { return draw.mesh->gaussians; });
  }
  template <typename Test>
  bool anySurface(const Test& test) const {
    return std::any_of(draws.begin(), draws.end(), [&](const Draw& draw) {
      return std::any_of(draw.mesh->primitives.begin(), draw.mesh->primitives.end(),
                         [&](const Primitive& primitive) { return test(draw.surfaceOf(primitive)); });
    });
  }
  bool hasLobe(Lobe lobe) const {
    return anySurface([&](const Surface& surface) { return surface.lobes.has(lobe); });
  }
};

/// The scene while the shutter is open for one picture.
struct Take {
  /// It is at the middle of that time.
  Frame frame;
  /// The scene at a share of that time, from −1/2 to 1/2. It is null if the shutter stops all motion.
  std::function<Frame(double inShutter)> at;
};

}  // namespace headlight
