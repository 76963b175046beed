#pragma once

#include <array>

#include "core/formats/formats.h"
#include "core/formats/line_scanner.h"
#include "core/mesh/primitive_builder.h"

namespace headlight {

/// The numbers of one corner as OBJ writes them: position, texture coordinate, normal. They count from 1, or
/// back from the end if negative; 0 is none.
using ObjCorner = std::array<long long, 3>;

/// Collects an OBJ file's statements, and turns its three kinds of index into one.
class ObjBuilder {
 public:
  /// The scanner tells which line a statement came from.
  ObjBuilder(const ModelSource& source, const LineScanner& scanner) : source_(source), scanner_(scanner) {}

  void addPosition(const dvec3& position) { positions_.push_back(position); }
  void addUv(const vec2& uv) { uvs_.push_back(uv); }
  void addNormal(const vec3& normal) { normals_.push_back(normal); }
  /// The colour of the position with this index from 0; an alpha of −1 is none.
  void setColor(size_t position, const vec4& color);
  size_t positionCount() const { return positions_.size(); }

  void useMaterial(uint32_t material) { primitives_.useMaterial(material); }
  /// Sets the group of the faces that follow. With 0, each face is flat.
  void useSmoothingGroup(uint32_t group) { group_ = group; }
  void addElement(Topology topology, std::span<const ObjCorner> corners);

  Mesh finish();

 private:
  static constexpr uint32_t none = UINT32_MAX;

  /// Each index counts from 0, or is `none`.
  struct Vertex {
    uint32_t position;
    uint32_t uv;
    uint32_t normal;
    /// See Mesh::smoothingGroups.
    uint32_t group = 0;
    bool operator==(const Vertex&) const = default;
  };
  /// The highest index of one kind so far. It is checked at the end, since faces may come before vertices.
  struct Highest {
    long long index = 0;
    int line = 0;
  };

  uint32_t resolve(const ObjCorner& corner, size_t kind);
  uint32_t vertexFor(const Vertex& vertex);
  void checkRanges() const;
  Bounds usedBounds() const;
  size_t countOf(size_t kind) const;

  const ModelSource& source_;
  const LineScanner& scanner_;
  std::vector<dvec3> positions_;
  std::vector<vec4> colors_;
  std::vector<vec2> uvs_;
  std::vector<vec3> normals_;
  std::array<Highest, 3> highest_;

  std::vector<Vertex> vertices_;
  /// Most positions make one vertex, found here. The rest are in an open hash table.
  std::vector<uint32_t> firstVertexOfPosition_;
  std::vector<uint32_t> table_;
  size_t inTable_ = 0;
  std::vector<uint32_t> element_;
  PrimitiveBuilder primitives_;
  bool sawShortFace_ = false;
  std::optional<uint32_t> group_;
  uint32_t flatFaces_ = 0;
  bool usesGroups_ = false;
};

}  // namespace headlight
