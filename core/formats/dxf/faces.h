#pragma once

#include <functional>

#include "core/formats/dxf/entities.h"
#include "core/mesh/primitive_builder.h"

namespace headlight::dxf {

/// Gathers the faces of a block's entities into one mesh. Throws InputError.
class FaceReader {
 public:
  /// Gives the material of a polyface's face, which has the polyface's unless it says otherwise.
  using FaceMaterial = std::function<uint32_t(const Entity& face)>;

  void useMaterial(uint32_t material) { primitives_.useMaterial(material); }
  void add3dFace(const Entity& face);
  /// A POLYLINE that is a polyface or a polygon mesh, with the VERTEX entities after it.
  void addPolyline(const Entity& polyline, std::span<const Entity> vertices, const FaceMaterial& materialOf);
  void addMesh(const Entity& mesh);

  Mesh finish();

 private:
  void addPolygonMesh(const Entity& polyline, size_t first);
  uint32_t cornerAt(long long index, size_t first, const Entity& entity) const;
  void addFace(std::vector<uint32_t> corners);

  std::vector<dvec3> points_;
  PrimitiveBuilder primitives_;
};

}  // namespace headlight::dxf
