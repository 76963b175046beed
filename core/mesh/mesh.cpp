#include "core/mesh/mesh.h"

namespace headlight {

size_t Mesh::count(Topology topology) const {
  size_t total = 0;
  for (const Primitive& primitive : primitives)
    total += primitive.topology == topology ? primitive.count() : 0;
  return total;
}

void Mesh::setPositions(std::span<const dvec3> points) {
  Bounds box;
  for (const dvec3& point : points) {
    if (isFinite(point)) box.add(point);
  }
  origin = originFor(box);
  positions.resize(points.size());
  for (size_t i = 0; i < points.size(); ++i) positions[i] = vec3(points[i] - origin);
}

void Mesh::appendVertices(const Mesh& more, float absentColor) {
  const size_t first = positions.size();
  const auto append = [&]<typename Value>(std::vector<Value> Mesh::*attribute, float absent = 0) {
    std::vector<Value>& values = this->*attribute;
    if (values.empty() && (more.*attribute).empty()) return;
    values.resize(first, Value(absent));
    values.insert(values.end(), (more.*attribute).begin(), (more.*attribute).end());
    values.resize(first + more.positions.size(), Value(absent));
  };
  for (const auto attribute : {&Mesh::positions, &Mesh::normals}) append(attribute);
  for (const auto attribute : {&Mesh::uvs, &Mesh::secondUvs}) append(attribute);
  append(&Mesh::tangents);
  append(&Mesh::colors, absentColor);
}

uint32_t Mesh::copyVertex(uint32_t vertex) {
  forEachAttribute([vertex](auto& values) {
    if (!values.empty()) values.push_back(values[vertex]);
  });
  return static_cast<uint32_t>(positions.size() - 1);
}

dvec3 originFor(const Bounds& bounds) {
  const bool far = largest(glm::abs(bounds.centre())) > 4 * largest(bounds.size());
  return far ? bounds.centre() : dvec3(0);
}

}  // namespace headlight
