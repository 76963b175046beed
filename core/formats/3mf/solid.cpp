#include "core/formats/3mf/solid.h"

#include "core/mesh/primitive_builder.h"

namespace headlight::three_mf {
namespace {

/// The signed angle that a triangle fills as seen from the origin (Van Oosterom and Strackee 1983).
double solidAngleOf(const dvec3& a, const dvec3& b, const dvec3& c) {
  const dmat3 unit(glm::normalize(a), glm::normalize(b), glm::normalize(c));
  return 2 * std::atan2(glm::determinant(unit), 1 + glm::dot(unit[0], unit[1]) + glm::dot(unit[1], unit[2]) +
                                                    glm::dot(unit[2], unit[0]));
}

}  // namespace

Mesh Solid::drawn() const {
  Mesh mesh = vertices;
  PrimitiveBuilder primitives;
  primitives.useMaterial(material);
  for (size_t i = 0; i < facetMaterials.size(); ++i) {
    primitives.useMaterial(facetMaterials[i]);
    primitives.addPolygon(std::span(facets).subspan(3 * i, 3));
  }
  primitives.finish(mesh);
  return mesh;
}

bool Solid::reachesInto(const Bounds& box, const dmat4& fromBox) const {
  const Bounds near = box.transformed(fromBox);
  if (!(largest(glm::max(near.min, bounds.min) - glm::min(near.max, bounds.max)) <= 0)) return false;
  const dmat4 toBox = translation(-box.centre()) * glm::inverse(fromBox);
  // A face that only lies against the box is not in it.
  const dvec3 reach = box.size() * (0.5 - 1e-6);
  std::vector<dvec3> polygon;
  double angle = 0;
  for (const Face& face : faces) {
    polygon.clear();
    for (const uint32_t corner : face.corners)
      polygon.push_back(transformPoint(toBox, vertices.positions[corner]));
    angle += solidAngleOf(polygon[0], polygon[1], polygon[2]);
    for (int side = 0; side < 6; ++side)
      clipPolygon(polygon,
                  [&](const dvec3& p) { return reach[side / 2] + (side % 2 == 0 ? p : -p)[side / 2]; });
    if (!polygon.empty()) return true;
  }
  // No face passes through the box, so it is wholly inside if the faces surround its centre.
  return std::abs(angle) > 2 * pi;
}

}  // namespace headlight::three_mf
