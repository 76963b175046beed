#pragma once

#include <array>

#include "core/mesh/mesh.h"

namespace headlight::three_mf {

/// A mesh both as it encloses a volume and as it is drawn. Paint divides faces, and so breaks their edges.
struct Solid {
  struct Face {
    std::array<uint32_t, 3> corners;
    /// The facets that draw it.
    size_t firstFacet;
    size_t facetCount;
  };

  /// This mesh holds only vertices, and no primitives.
  Mesh vertices;
  std::vector<Face> faces;
  /// Three vertices and one material for each facet.
  std::vector<uint32_t> facets;
  std::vector<uint32_t> facetMaterials;
  /// The box of the positions, without their origin.
  Bounds bounds;
  /// The material inside the solid, which a cut uncovers.
  uint32_t material = 0;
  bool isNegative = false;

  void addFacet(const std::array<uint32_t, 3>& corners, uint32_t facetMaterial) {
    facets.insert(facets.end(), corners.begin(), corners.end());
    facetMaterials.push_back(facetMaterial);
  }

  /// A solid with no faces is drawn as a point cloud.
  Mesh drawn() const;
  /// Whether some of it lies within a box, which this transform takes to its positions.
  bool reachesInto(const Bounds& box, const dmat4& fromBox) const;
};

/// Leaves the part of a convex polygon where the signed distance is not negative.
template <typename Distance>
void clipPolygon(std::vector<dvec3>& polygon, const Distance& distanceOf) {
  const size_t count = polygon.size();
  for (size_t i = 0; i < count; ++i) {
    const dvec3 from = polygon[i];
    const dvec3 to = polygon[(i + 1) % count];
    const double here = distanceOf(from);
    const double there = distanceOf(to);
    if (here >= 0) polygon.push_back(from);
    if (here * there < 0) polygon.push_back(glm::mix(from, to, here / (here - there)));
  }
  polygon.erase(polygon.begin(), polygon.begin() + static_cast<ptrdiff_t>(count));
}

}  // namespace headlight::three_mf
