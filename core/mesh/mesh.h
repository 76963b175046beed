#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "core/base/math.h"

namespace headlight {

struct Gaussians;

/// The value is the number of indices that one takes.
enum class Topology { Points = 1, Lines = 2, Triangles = 3 };

/// Points, lines or triangles that share a material.
struct Primitive {
  Topology topology = Topology::Triangles;
  uint32_t material = 0;
  std::vector<uint32_t> indices;
  /// Each face has a twin that covers its back, so that only its front is ever drawn.
  bool backedByTwins = false;

  size_t count() const { return indices.size() / static_cast<size_t>(topology); }

  /// Asks `test` about the corners of each face in turn, which it may change, and drops those that fail.
  template <typename Test>
  void keepFaces(const Test& test) {
    const auto size = static_cast<size_t>(topology);
    size_t kept = 0;
    for (size_t first = 0; first < indices.size(); first += size) {
      if (!test(std::span(&indices[first], size))) continue;
      for (size_t i = 0; i < size; ++i) indices[kept++] = indices[first + i];
    }
    indices.resize(kept);
  }
};

/// Whether a mesh is watertight, and if so which side of its faces the outside world sees.
enum class Enclosure { Open, FrontsOutside, BacksOutside };

/// Indexed geometry. Each vertex attribute is either empty or as long as `positions`.
struct Mesh {
  /// Positions are relative to this, which keeps floats exact for a model far from the origin.
  dvec3 origin{0};
  std::vector<vec3> positions;
  /// A zero normal is a missing one.
  std::vector<vec3> normals;
  /// w is the sign of the bitangent.
  std::vector<vec4> tangents;
  std::vector<vec2> uvs;
  std::vector<vec2> secondUvs;
  /// Each colour is sRGB, with an opacity.
  std::vector<vec4> colors;
  std::vector<Primitive> primitives;
  /// If set, the positions are the centres of these splats, and there are no primitives.
  std::shared_ptr<const Gaussians> gaussians;
  /// Empty, or one for each vertex. Where normals are missing, the faces of a group are smoothed with each
  /// other at any angle, and with no others. Group 0 is none: the crease angle decides.
  std::vector<uint32_t> smoothingGroups;
  /// The file's own crease angle, which wins over the scene's.
  std::optional<double> creaseDegrees;

  /// Every vertex of the file is used, and no two had the same position, which spares looking for such.
  bool isWelded = false;
  /// A line of the text file whose position is not finite, for a message to name.
  int lineOfBadVertex = 0;

  // prepareModel fills these in.
  /// Back-to-back copies that were dropped. They still count as the model's triangles.
  size_t mergedTwins = 0;
  /// Some faces were turned or dropped, so the winding is no longer the file's.
  bool isRewound = false;
  Bounds bounds;
  Enclosure enclosure = Enclosure::Open;
  bool hasTranslucentColors = false;

  size_t count(Topology topology) const;
  size_t splatCount() const { return gaussians ? positions.size() : 0; }

  /// Chooses an origin and stores the points relative to it.
  void setPositions(std::span<const dvec3> points);

  /// Appends the vertices of a mesh that has the same origin. Where only one of the two has an attribute, the
  /// other's vertices get zeros, or `absentColor`.
  void appendVertices(const Mesh& more, float absentColor);

  /// Appends a copy of a vertex and returns its index.
  uint32_t copyVertex(uint32_t vertex);

  template <typename Visit>
  void forEachAttribute(const Visit& visit) {
    visitAttributes(*this, visit);
  }
  template <typename Visit>
  void forEachAttribute(const Visit& visit) const {
    visitAttributes(*this, visit);
  }

 private:
  template <typename Self, typename Visit>
  static void visitAttributes(Self& self, const Visit& visit) {
    visit(self.positions);
    visit(self.normals);
    visit(self.tangents);
    visit(self.uvs);
    visit(self.secondUvs);
    visit(self.colors);
  }
};

/// Calls `visit` with a pointer to the three indices of each triangle.
template <typename AnyMesh, typename Visit>
void forEachTriangle(AnyMesh& mesh, const Visit& visit) {
  for (auto& primitive : mesh.primitives) {
    if (primitive.topology != Topology::Triangles) continue;
    for (size_t i = 0; i < primitive.indices.size(); i += 3) visit(&primitive.indices[i]);
  }
}

/// A triangle's number, counted through all primitives, and its three indices.
struct TriangleAt {
  uint32_t number;
  uint32_t* corners;
};

/// The point to measure from: zero, unless the box is far from there for its size.
dvec3 originFor(const Bounds& bounds);

}  // namespace headlight
