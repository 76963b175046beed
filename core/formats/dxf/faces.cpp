#include "core/formats/dxf/faces.h"

namespace headlight::dxf {

/// A triangle is written as a quad that repeats a corner.
void FaceReader::addFace(std::vector<uint32_t> corners) {
  const auto coincide = [&](uint32_t a, uint32_t b) { return points_[a] == points_[b]; };
  corners.erase(std::unique(corners.begin(), corners.end(), coincide), corners.end());
  if (corners.size() > 1 && coincide(corners.front(), corners.back())) corners.pop_back();
  if (corners.size() < 3) return;
  primitives_.addPolygon(corners);
}

uint32_t FaceReader::cornerAt(long long index, size_t first, const Entity& entity) const {
  if (index < 0 || static_cast<size_t>(index) >= points_.size() - first) {
    throw InputError(entity.source->at(entity.line),
                     "a face names a vertex that is out of range: the mesh has {}; export it again",
                     points_.size() - first);
  }
  return static_cast<uint32_t>(first + static_cast<size_t>(index));
}

void FaceReader::add3dFace(const Entity& face) {
  const auto first = static_cast<uint32_t>(points_.size());
  points_.insert(points_.end(),
                 {face.point(10), face.point(11), face.point(12), face.point(13, face.point(12))});
  addFace({first, first + 1, first + 2, first + 3});
}

void FaceReader::addPolyline(const Entity& polyline, std::span<const Entity> vertices,
                             const FaceMaterial& materialOf) {
  constexpr int isPolygonMesh = 16;
  constexpr int isFitted = 8;
  constexpr int isPoint = 64;
  constexpr int isOfPolyface = 128;
  const auto isFace = [](const Entity& vertex) {
    return (vertex.integer(70, 0) & (isPoint | isOfPolyface)) == isOfPolyface;
  };
  const size_t first = points_.size();
  for (const Entity& vertex : vertices) {
    if (!isFace(vertex) && (vertex.integer(70, 0) & isFitted) == 0) points_.push_back(vertex.point(10));
  }
  if ((polyline.integer(70, 0) & isPolygonMesh) != 0) return addPolygonMesh(polyline, first);
  for (const Entity& face : vertices) {
    if (!isFace(face)) continue;
    std::vector<uint32_t> corners;
    // The indices count from 1, and a minus sign hides the edge.
    for (int code = 71; code <= 74 && face.integer(code, 0) != 0; ++code)
      corners.push_back(cornerAt(std::abs(face.integer(code, 0)) - 1, first, face));
    primitives_.useMaterial(materialOf(face));
    addFace(corners);
  }
}

void FaceReader::addPolygonMesh(const Entity& polyline, size_t first) {
  const long long rows = std::clamp(polyline.integer(71, 0), 0LL, 1LL << 30);
  const long long columns = std::clamp(polyline.integer(72, 0), 0LL, 1LL << 30);
  const long long flags = polyline.integer(70, 0);
  const long long rowBands = rows - ((flags & 1) != 0 ? 0 : 1);
  const long long columnBands = columns - ((flags & 32) != 0 ? 0 : 1);
  cornerAt(rows * columns - 1, first, polyline);
  const auto at = [&](long long row, long long column) {
    return cornerAt(row % rows * columns + column % columns, first, polyline);
  };
  for (long long row = 0; row < rowBands; ++row) {
    for (long long column = 0; column < columnBands; ++column)
      addFace({at(row, column), at(row + 1, column), at(row + 1, column + 1), at(row, column + 1)});
  }
}

/// Code 92 leads the vertices, and 93 the faces: each a count and that many indices, all under code 90.
void FaceReader::addMesh(const Entity& mesh) {
  const size_t first = points_.size();
  int section = 0;
  std::vector<long long> list;
  for (const Group& group : mesh.groups) {
    if (group.code > section && group.code >= 92 && group.code <= 95) section = group.code;
    if (group.code == 100) section = 0;
    if (section == 92 && group.code == 10) points_.emplace_back(mesh.number(group), 0, 0);
    if (section == 92 && (group.code == 20 || group.code == 30) && points_.size() > first)
      points_.back()[group.code / 10 - 1] = mesh.number(group);
    if (section == 93 && group.code == 90) list.push_back(mesh.integer(group));
  }
  for (size_t at = 0; at < list.size();) {
    std::vector<uint32_t> corners;
    for (long long left = list[at++]; left > 0 && at < list.size(); --left)
      corners.push_back(cornerAt(list[at++], first, mesh));
    addFace(corners);
  }
}

Mesh FaceReader::finish() {
  Mesh mesh;
  if (primitives_.isEmpty()) return mesh;
  mesh.setPositions(points_);
  primitives_.finish(mesh);
  return mesh;
}

}  // namespace headlight::dxf
