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
  /// pbr takes the two colours in linear light.
  vec3 linearDiffuse{0};
  vec3 linearSpecular{0};
  bool castsShadow = true;
  bool isOccluded = false;
  /// A directional light's angular diameter in degrees, or a point or spot light's diameter in world units.
  std::optional<double> size;
  /// The light neither follows the camera nor changes by itself.
  bool isStill = false;

  /// A spot's cone as a ramp in cos θ: its slope, its offset, and 1 if it is squared.
  vec3 coneRamp() const;
  bool operator==(const Light&) const = default;
};

/// A mesh where the scene puts it.
struct Placement {
  std::shared_ptr<const Mesh> mesh;
  /// The matrix applies to the mesh's stored positions, so it includes the mesh's origin.
  dmat4 toWorld{1};
  size_t object = 0;
  /// The index of the node in the object's model.
  size_t node = 0;
  /// What framing counts of the mesh, or null for all of it.
  std::shared_ptr<const Mesh> seen;
  /// For each primitive, its rank among the surfaces in its plane. Null gives them all rank 0.
  std::shared_ptr<const std::vector<DecalRank>> decalRanks;

  const Mesh& extent() const { return seen ? *seen : *mesh; }

  bool operator==(const Placement&) const = default;
};

struct Surface {
  Material material;
  const ShadingModel* shading = shadingModel("phong");
  /// The shader is set only if `shading` is userShadingModel.
  std::shared_ptr<const UserShader> shader;
  /// These are the material's lobes if the shading model draws them, and otherwise none.
  Lobes lobes;

  bool isGlass() const { return lobes.has(Lobe::Transmission); }
  bool operator==(const Surface&) const = default;
};

struct Draw : Placement {
  /// A primitive's material is an index into these.
  std::shared_ptr<const std::vector<Surface>> surfaces;

  /// 1 for the scene's first drawn object, 2 for the next, and so on.
  size_t objectNumber = 1;
  /// Parts are numbered from 1 too, in the order of partNames().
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
  /// The highest object and part numbers that any frame may have.
  size_t objectCount = 0;
  size_t partCount = 0;
  bool hasStudioRig = false;
  /// Neither the ambient light nor any light's colours or cone change with time.
  bool lightsKeepTheirLooks = true;
  double environmentIntensity = 1;
  /// The environment is turned by these degrees about +Y.
  double environmentTurn = 0;
  /// The ground's shadow lies at this height, the lowest that anything gets at any time.
  double groundHeight = 0;
  /// The first frame of a job empties the caches that could carry another job's light.
  bool isFirst = true;
  /// The frame differs from the one before only by a small step across the lens, so soft shadows keep the
  /// light that they traced for that one.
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
  /// The frame is at the middle of the time that the shutter is open.
  Frame frame;
  /// Gives the scene at a share of that time, from −1/2 to 1/2. It is null if there is no motion blur.
  std::function<Frame(double inShutter)> at;
};

}  // namespace headlight
