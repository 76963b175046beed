#pragma once

#include <optional>

#include "core/mesh/mesh.h"

namespace headlight {

/// A polygon's corner in a format that indexes each attribute by itself.
struct Corner {
  uint32_t point = 0;
  std::optional<vec3> normal;
  std::optional<vec2> uv;
  std::optional<vec2> secondUv;
  std::optional<vec4> color;
};

/// Makes a mesh's vertices from such corners. Those that are alike mostly share one.
class CornerWelder {
 public:
  explicit CornerWelder(std::span<const dvec3> points);

  /// The point must be in range.
  uint32_t vertexFor(const Corner& corner);
  /// For each vertex, the point that it lies at.
  const std::vector<uint32_t>& points() const { return pointOfVertex_; }
  /// The mesh has only vertices, and no primitives.
  Mesh take() { return std::move(mesh_); }

 private:
  static constexpr uint32_t none = UINT32_MAX;

  Mesh mesh_;
  std::vector<vec3> points_;
  std::vector<uint32_t> pointOfVertex_;
  /// The vertices of each point are a list, the latest first.
  std::vector<uint32_t> latestOfPoint_;
  std::vector<uint32_t> earlier_;
};

}  // namespace headlight
