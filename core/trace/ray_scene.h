#pragma once

#include "core/trace/directions.h"
#include "core/trace/mesh_trees.h"
#include "core/trace/ray_material.h"

namespace headlight {

/// Where a ray meets a surface. Its normals face the ray.
struct RayHit : RayStart {
  float distance = 0;
  Scattering scattering;
};

/// A ray's whole way, through any glass and alpha.
struct Passage {
  /// The share that meets nothing in the end.
  vec3 escaping{1};
  /// One of the surfaces that scatter some of the ray, and a weight by which it stands for them all.
  std::optional<RayHit> hit;
  vec3 weight{0};
};

/// A frame's triangles and materials. Rays are in a space that has the world's axes, and in which the scene
/// lies within 1 of the origin.
class RayScene {
 public:
  /// Takes a new frame, and keeps what it can of the last. Returns whether any ray's result may have changed.
  bool update(const Frame& frame, bool scatters);

  const dmat4& worldToRays() const { return worldToRays_; }

  /// The share of the light that gets along the ray.
  float visibility(const Ray& ray) const;
  /// Finds the share of each colour that gets along each of many rays.
  void transmittances(std::span<const Ray> rays, std::span<vec3> shares) const;
  /// Calls `visit` for each surface on the ray's way, with the share that gets there. Returns the share that
  /// passes them all.
  vec3 forEachHit(Ray ray, TextureDetail detail,
                  const std::function<void(const RayHit&, const vec3&)>& visit) const;
  Passage follow(const Ray& ray, TextureDetail detail, RandomStream& random) const;

 private:
  /// The triangles of one primitive of a draw, which the Bvh numbers from `firstTriangle`.
  struct Run {
    uint32_t firstTriangle;
    const Mesh* mesh;
    const Primitive* primitive;
    mat3 normalToRays;
    size_t material = 0;
  };

  void placeTriangles();
  std::vector<RayMaterial> readMaterials(const Frame& frame, bool scatters);
  /// Returns the share of the light that gets along a ray that is known to hit something.
  vec3 passingShare(const Ray& ray) const;
  const Run& runOf(uint32_t triangle) const;
  RayHit surfaceAt(const Ray& ray, const TriangleHit& hit, const Run& run, TextureDetail detail) const;

  std::vector<Placement> placed_;
  dmat4 worldToRays_{1};
  MeshTrees trees_;
  std::shared_ptr<const Bvh> bvh_;
  std::vector<Run> runs_;
  RayTextures textures_;
  std::vector<RayMaterial> materials_;
  bool isAllOpaque_ = true;
};

}  // namespace headlight
