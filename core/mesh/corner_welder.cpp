#include "core/mesh/corner_welder.h"

#include <utility>

namespace headlight {
namespace {

template <typename Value>
bool holds(const std::vector<Value>& values, uint32_t vertex, const std::optional<Value>& wanted,
           float absent) {
  return (values.empty() ? Value(absent) : values[vertex]) == wanted.value_or(Value(absent));
}

/// An attribute comes into being with the first corner that has it.
template <typename Value>
void appendAttribute(std::vector<Value>& values, uint32_t vertex, const std::optional<Value>& value,
                     float absent) {
  if (!value && values.empty()) return;
  values.resize(vertex, Value(absent));
  values.push_back(value.value_or(Value(absent)));
}

}  // namespace

CornerWelder::CornerWelder(std::span<const dvec3> points) : latestOfPoint_(points.size(), none) {
  mesh_.setPositions(points);
  points_.swap(mesh_.positions);
}

uint32_t CornerWelder::vertexFor(const Corner& corner) {
  constexpr int mostTries = 8;  // The tip of a cone may have thousands of normals.
  uint32_t vertex = latestOfPoint_[corner.point];
  for (int tries = 0; vertex != none && tries < mostTries; ++tries, vertex = earlier_[vertex]) {
    if (holds(mesh_.normals, vertex, corner.normal, 0) && holds(mesh_.uvs, vertex, corner.uv, 0) &&
        holds(mesh_.secondUvs, vertex, corner.secondUv, 0) && holds(mesh_.colors, vertex, corner.color, 1))
      return vertex;
  }
  vertex = static_cast<uint32_t>(mesh_.positions.size());
  mesh_.positions.push_back(points_[corner.point]);
  appendAttribute(mesh_.normals, vertex, corner.normal, 0);
  appendAttribute(mesh_.uvs, vertex, corner.uv, 0);
  appendAttribute(mesh_.secondUvs, vertex, corner.secondUv, 0);
  appendAttribute(mesh_.colors, vertex, corner.color, 1);
  pointOfVertex_.push_back(corner.point);
  earlier_.push_back(std::exchange(latestOfPoint_[corner.point], vertex));
  return vertex;
}

}  // namespace headlight
