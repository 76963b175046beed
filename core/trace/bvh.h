#pragma once

#include <functional>
#include <glm/ext/vector_uint3.hpp>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "core/base/math.h"

namespace headlight {

struct Ray {
  vec3 origin;
  /// The direction has unit length.
  vec3 direction;
  float near = 0;
  float far = HUGE_VALF;
};

struct TriangleHit {
  float distance;
  uint32_t triangle;
  /// The weights of the second and the third corner.
  vec2 weights;
  /// The normal may have any length.
  vec3 faceNormal;
};

/// A bounding volume hierarchy, which finds the triangles along a ray or near a point, from any thread. It
/// loads Embree, and throws MachineError without it.
class Bvh {
 public:
  static constexpr size_t packetSize = 16;

  struct Instance {
    /// The tree must hold triangles, not instances.
    std::shared_ptr<const Bvh> tree;
    /// The transform must have an inverse.
    mat4 transform;
    /// A hit counts the tree's triangles from this number.
    uint32_t firstTriangle;
  };

  Bvh(std::vector<vec3> positions, std::vector<glm::uvec3> triangles);
  /// A tree of instances takes rays, but not forEachNear().
  explicit Bvh(std::vector<Instance> instances);
  Bvh(const Bvh&) = delete;
  Bvh& operator=(const Bvh&) = delete;
  ~Bvh();

  std::optional<TriangleHit> firstHit(const Ray& ray) const;
  bool hitsAny(const Ray& ray) const;
  /// Returns a bit for each of up to `packetSize` rays, which is quicker than casting them one by one.
  uint32_t hitsAny(std::span<const Ray> rays) const;
  /// Calls `visit` with each triangle that may lie within the radius of a point, roughly the nearest first.
  /// `visit` returns the radius that is left to search.
  void forEachNear(const vec3& point, float radius, const std::function<float(uint32_t)>& visit) const;

 private:
  struct Embree;

  std::vector<vec3> positions_;
  std::vector<glm::uvec3> triangles_;
  std::vector<Instance> instances_;
  std::vector<mat3> normalMatrices_;
  std::unique_ptr<Embree> embree_;
};

}  // namespace headlight
