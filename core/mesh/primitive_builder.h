#pragma once

#include <map>

#include "core/mesh/mesh.h"

namespace headlight {

/// Sorts polygons, lines and points into primitives as a reader meets them. The vertices need not exist yet.
class PrimitiveBuilder {
 public:
  void useMaterial(uint32_t material) { material_ = material; }

  /// The indices of the current material's triangles, for a reader of large files to add to directly.
  std::vector<uint32_t>& triangles() { return primitives_[primitiveFor(Topology::Triangles)].indices; }

  /// A polygon with two corners is a line, and with one a point.
  void addPolygon(std::span<const uint32_t> corners);
  void addPolyline(std::span<const uint32_t> corners);
  void addPoint(uint32_t vertex);
  bool isEmpty() const { return primitives_.empty(); }

  /// Gives the mesh its primitives, with polygons triangulated. With nothing added at all, the vertices are a
  /// point cloud. Every index must be in range.
  void finish(Mesh& mesh);

 private:
  /// A polygon of more than three corners, whose corners wait in the space that its triangles will take.
  struct Pending {
    uint32_t primitive;
    uint32_t corners;
    size_t offset;
  };

  uint32_t primitiveFor(Topology topology);
  void alignTwins(const Mesh& mesh);

  std::vector<Primitive> primitives_;
  std::map<std::pair<uint32_t, Topology>, uint32_t> primitiveIndices_;
  std::vector<Pending> pending_;
  uint32_t material_ = 0;
  uint32_t lastPrimitive_ = 0;
};

}  // namespace headlight
