#pragma once

#include <bit>
#include <cstdint>
#include <functional>

#include "core/base/hash.h"
#include "core/mesh/mesh.h"

namespace headlight {

inline uint64_t hashPosition(const vec3& position) {
  const auto bits = [](float value) -> uint64_t {
    return std::bit_cast<uint32_t>(value + 0.0F);
  };  // −0 is 0.
  return scramble((bits(position.x) << 32 | bits(position.y)) + bits(position.z) * 0x9E3779B97F4A7C15);
}

/// For each vertex, the welded vertex: the first with the same position. Faces are neighbours by position, so
/// that seams in texture or colour do not show in the normals.
using PositionRemap = std::vector<uint32_t>;

PositionRemap remapPositions(const Mesh& mesh);

/// Makes a mesh that has only positions, all of them used, have one vertex for each position.
void weldPositions(Mesh& mesh);

/// Fills in the corners of the triangles from `first` on. Several threads call it, for different triangles.
using CornerFetch = std::function<void(size_t first, std::span<vec3> corners)>;

/// A mesh of `count` triangles with one vertex for each position, numbered in the order of first use.
Mesh weldTriangles(size_t count, const CornerFetch& fetch);

}  // namespace headlight
