#pragma once

#include "core/base/vectorised.h"
#include "core/mesh/mesh.h"

// Primitive assembly: from a mesh's indices to triangles in clip space.
namespace headlight::raster {

/// The winding is as GL sees it, with y growing upwards. The value is the sign of the area.
enum class Winding { Clockwise = -1, Neither, CounterClockwise };

/// The values mean what they do for glPolygonOffset.
struct DepthOffset {
  float factor = 0;
  float units = 0;
};

/// What one draw call would draw.
struct Item {
  const vec3* positions = nullptr;
  std::span<const uint32_t> indices;
  Topology topology = Topology::Triangles;
  Matrix4 meshToClip;
  Winding culled = Winding::Neither;
  DepthOffset depthOffset;
  /// The radius of points and lines, in clip units at w = 1.
  vec2 strokeRadius{0};
  /// Whether the item's fragments have to pass an alpha test.
  bool isCutOut = false;

  /// A point is drawn as four triangles, and a line as two.
  size_t triangleCount() const {
    return topology == Topology::Points  ? indices.size() * 4
           : topology == Topology::Lines ? indices.size()
                                         : indices.size() / 3;
  }
};

struct Triangle {
  /// The mesh's vertices that give the corners their attributes.
  std::array<uint32_t, 3> vertices;
  std::array<Float4, 3> clip;
};

/// Returns one triangle of a point's or a line's shape, which is the same as surface/stroke.geom makes.
Triangle assembleStroke(const Item& item, size_t triangle);

inline Triangle assemble(const Item& item, size_t triangle) {
  if (item.topology != Topology::Triangles) [[unlikely]]
    return assembleStroke(item, triangle);
  const uint32_t* corners = &item.indices[triangle * 3];
  const auto clipOf = [&](int corner) { return item.meshToClip.point(item.positions[corners[corner]]); };
  return {{corners[0], corners[1], corners[2]}, {clipOf(0), clipOf(1), clipOf(2)}};
}

inline void prefetchIndices(const Item& item, size_t triangle) {
  if (item.topology == Topology::Triangles) __builtin_prefetch(&item.indices[triangle * 3]);
}

inline void prefetchCorners(const Item& item, size_t triangle, const vec3* attribute) {
  if (item.topology != Topology::Triangles) return;
  for (const uint32_t vertex : item.indices.subspan(triangle * 3, 3)) __builtin_prefetch(attribute + vertex);
}

}  // namespace headlight::raster
