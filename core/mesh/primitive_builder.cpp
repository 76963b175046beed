#include "core/mesh/primitive_builder.h"

#include <numeric>

#include "core/mesh/polygons/triangulate.h"
#include "core/mesh/weld.h"

namespace headlight {

uint32_t PrimitiveBuilder::primitiveFor(Topology topology) {
  if (!primitives_.empty() && primitives_[lastPrimitive_].material == material_ &&
      primitives_[lastPrimitive_].topology == topology) {
    return lastPrimitive_;
  }
  const auto [entry, isNew] =
      primitiveIndices_.try_emplace({material_, topology}, static_cast<uint32_t>(primitives_.size()));
  if (isNew) primitives_.push_back({.topology = topology, .material = material_});
  return lastPrimitive_ = entry->second;
}

void PrimitiveBuilder::addPolygon(std::span<const uint32_t> corners) {
  if (corners.size() < 3) return addPolyline(corners);
  const uint32_t primitive = primitiveFor(Topology::Triangles);
  std::vector<uint32_t>& indices = primitives_[primitive].indices;
  const size_t offset = indices.size();
  for (const uint32_t corner : corners) indices.push_back(corner);
  if (corners.size() == 3) return;
  indices.resize(offset + (corners.size() - 2) * 3);
  pending_.push_back({primitive, static_cast<uint32_t>(corners.size()), offset});
}

void PrimitiveBuilder::addPolyline(std::span<const uint32_t> corners) {
  if (corners.size() == 1) addPoint(corners[0]);
  for (size_t i = 1; i < corners.size(); ++i) {
    std::vector<uint32_t>& indices = primitives_[primitiveFor(Topology::Lines)].indices;
    indices.insert(indices.end(), {corners[i - 1], corners[i]});
  }
}

void PrimitiveBuilder::addPoint(uint32_t vertex) {
  primitives_[primitiveFor(Topology::Points)].indices.push_back(vertex);
}

/// A polygon that is there twice, back to back, must be cut along the same diagonals both times, or its two
/// sides would not be recognised as twins. So the second is turned to start where the first does.
void PrimitiveBuilder::alignTwins(const Mesh& mesh) {
  const auto cornersOf = [&](size_t i) {
    return std::span(&primitives_[pending_[i].primitive].indices[pending_[i].offset], pending_[i].corners);
  };
  std::vector<std::pair<uint64_t, size_t>> byCorners(pending_.size());
  for (size_t i = 0; i < pending_.size(); ++i) {
    byCorners[i].second = i;
    for (const uint32_t vertex : cornersOf(i)) byCorners[i].first += hashPosition(mesh.positions[vertex]);
  }
  std::sort(byCorners.begin(), byCorners.end());
  for (size_t i = 1; i < byCorners.size(); ++i) {
    if (byCorners[i].first != byCorners[i - 1].first) continue;
    const vec3 start = mesh.positions[cornersOf(byCorners[i - 1].second)[0]];
    const std::span<uint32_t> corners = cornersOf(byCorners[i].second);
    const auto isStart = [&](uint32_t vertex) { return mesh.positions[vertex] == start; };
    std::rotate(corners.begin(), std::find_if(corners.begin(), corners.end(), isStart), corners.end());
  }
}

void PrimitiveBuilder::finish(Mesh& mesh) {
  alignTwins(mesh);
  std::vector<uint32_t> polygon;
  for (const Pending& pending : pending_) {
    uint32_t* space = &primitives_[pending.primitive].indices[pending.offset];
    polygon.assign(space, space + pending.corners);
    triangulate(mesh.positions, polygon, space);
  }
  if (primitives_.empty() && std::any_of(mesh.positions.begin(), mesh.positions.end(), isFinite<vec3>)) {
    std::vector<uint32_t>& cloud = primitives_[primitiveFor(Topology::Points)].indices;
    cloud.resize(mesh.positions.size());
    std::iota(cloud.begin(), cloud.end(), 0U);
  }
  mesh.primitives = std::move(primitives_);
}

}  // namespace headlight
