#include "core/geometry/rough_copy.h"

#include <draco/compression/decode.h>
#include <draco/compression/encode.h>
#include <meshoptimizer.h>

#include <numeric>
#include <unordered_map>

#include "core/base/error.h"
#include "core/base/hash.h"
#include "core/base/parallel.h"
#include "core/geometry/hausdorff.h"
#include "core/mesh/weld.h"

namespace headlight {
namespace {

/// Snaps a soup's vertices to a grid, and makes those of a group that meet there one.
class GridWelder {
 public:
  GridWelder(const TriangleSoup& source, TriangleSoup& copy) : source_(source), copy_(copy) {}

  glm::uvec3 weld(size_t triangle) {
    glm::uvec3 corners;
    for (int i = 0; i < 3; ++i) {
      const vec3 place =
          glm::round((source_.point(source_.triangles[triangle][i]) - copy_.origin) / copy_.scale);
      const auto [entry, isNew] =
          vertices_.try_emplace({place, source_.groups[triangle]}, copy_.positions.size());
      if (isNew) copy_.positions.push_back(place);
      corners[i] = entry->second;
    }
    return corners;
  }

 private:
  using Key = std::pair<vec3, uint32_t>;
  struct Hash {
    size_t operator()(const Key& key) const { return hashPosition(key.first) + key.second; }
  };

  const TriangleSoup& source_;
  TriangleSoup& copy_;
  std::unordered_map<Key, uint32_t, Hash> vertices_;
};

bool isCollapsed(const glm::uvec3& corners) {
  return corners.x == corners.y || corners.y == corners.z || corners.z == corners.x;
}

/// `first` is the lowest of the vertices, which run up to the last of `positions`.
void simplifyFaces(std::vector<glm::uvec3>& faces, std::span<const vec3> positions, uint32_t first,
                   double error) {
  if (faces.empty()) return;
  positions = positions.subspan(first);
  for (glm::uvec3& corners : faces) corners -= first;
  const float extent = meshopt_simplifyScale(&positions[0].x, positions.size(), sizeof(vec3));
  faces.resize(meshopt_simplify(&faces[0].x, &faces[0].x, faces.size() * 3, &positions[0].x, positions.size(),
                                sizeof(vec3), 0, static_cast<float>(error) / extent, 0, nullptr) /
               3);
  for (glm::uvec3& corners : faces) corners += first;
}

/// The triangles of one soup that stray from the other.
std::vector<uint32_t> strayTriangles(const TriangleSoup& from, const TriangleSoup& to, double error,
                                     double size) {
  const NearestTriangles nearest(to);
  return parallelGather<uint32_t>(
      from.size(), 1024, [&](size_t first, size_t end, std::vector<uint32_t>& stray) {
        for (size_t i = first; i < end; ++i) {
          const dvec3 facing = from.facing(i, size);
          const auto isLike = [&](uint32_t other) {
            return from.groups[i] == to.groups[other] && !areOpposite(facing, to.facing(other, size));
          };
          if (uncoveredPoint(from[i], nearest, error / 1.1, std::cref(isLike)))
            stray.push_back(static_cast<uint32_t>(i));
        }
      });
}

/// Snaps the triangles to the grid. Those that fall together are kept once, and neighbours in space follow
/// each other, since Draco stores each loose point as a step from the last.
void addSnapped(const std::vector<uint32_t>& triangles, const TriangleSoup& soup, GridWelder& welder,
                TriangleSoup& copy) {
  if (triangles.empty()) return;
  std::vector<glm::uvec3> faces;
  std::unordered_map<uint32_t, uint32_t> groupOfVertex;
  for (const uint32_t triangle : triangles)
    groupOfVertex[faces.emplace_back(welder.weld(triangle)).x] = soup.groups[triangle];
  std::ranges::sort(faces, {}, [](const glm::uvec3& face) { return std::array{face.x, face.y, face.z}; });
  faces.erase(std::unique(faces.begin(), faces.end()), faces.end());
  meshopt_spatialSortTriangles(&faces[0].x, &faces[0].x, faces.size() * 3, &copy.positions[0].x,
                               copy.positions.size(), sizeof(vec3));
  for (const glm::uvec3& face : faces) {
    copy.triangles.push_back(face);
    copy.groups.push_back(groupOfVertex[face.x]);
  }
}

std::vector<uint32_t> trianglesByGroup(const TriangleSoup& soup) {
  std::vector<uint32_t> order(soup.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](uint32_t triangle) { return soup.groups[triangle]; });
  return order;
}

TriangleSoup snappedCopy(const TriangleSoup& soup, const Bounds& bounds, double error) {
  // A point moves by at most half the diagonal of a cell.
  TriangleSoup copy{.origin = bounds.min, .scale = error / 0.87, .error = error};
  GridWelder welder(soup, copy);
  addSnapped(trianglesByGroup(soup), soup, welder, copy);
  return copy;
}

/// The simplifier only estimates its error. So what strays from the soup is taken out afterwards, and the
/// soup's own triangles fill the gaps.
TriangleSoup simplifiedCopy(const TriangleSoup& soup, const Bounds& bounds, double error) {
  TriangleSoup copy{.origin = bounds.min, .scale = error * 0.45, .error = error};
  GridWelder welder(soup, copy);
  const std::vector<uint32_t> order = trianglesByGroup(soup);
  for (auto next = order.begin(); next != order.end();) {
    const uint32_t group = soup.groups[*next];
    const auto firstVertex = static_cast<uint32_t>(copy.positions.size());
    std::vector<glm::uvec3> faces;
    for (; next != order.end() && soup.groups[*next] == group; ++next) faces.push_back(welder.weld(*next));
    std::erase_if(faces, isCollapsed);
    simplifyFaces(faces, copy.positions, firstVertex, error * 0.5 / copy.scale);
    copy.triangles.insert(copy.triangles.end(), faces.begin(), faces.end());
    copy.groups.resize(copy.size(), group);
  }
  // The irregular triangles that are left take about twice the bytes of the original ones.
  if (copy.size() > soup.size() * 2 / 5 || copy.size() == 0) return snappedCopy(soup, bounds, error);
  const double size = largest(bounds.size());
  std::vector<uint32_t> stray = strayTriangles(copy, soup, error, size);
  std::ranges::reverse(stray);
  for (const uint32_t triangle : stray) {
    copy.triangles[triangle] = copy.triangles.back();
    copy.groups[triangle] = copy.groups.back();
    copy.triangles.pop_back();
    copy.groups.pop_back();
  }
  addSnapped(strayTriangles(soup, copy, error, size), soup, welder, copy);
  return copy;
}

draco::PointAttribute& addIntegers(draco::Mesh& mesh, draco::GeometryAttribute::Type type, uint8_t width) {
  draco::GeometryAttribute layout;
  layout.Init(type, nullptr, width, draco::DT_INT32, false, int64_t{4} * width, 0);
  return *mesh.attribute(mesh.AddAttribute(layout, true, mesh.num_points()));
}

}  // namespace

TriangleSoup roughCopy(const TriangleSoup& soup, const Bounds& bounds, double error) {
  // A small model can afford to be kept almost exactly, which makes later measurements exact too.
  constexpr size_t fewTriangles = 4000;
  if (soup.size() <= fewTriangles) return snappedCopy(soup, bounds, error / 16);
  return simplifiedCopy(soup, bounds, error);
}

std::string packRoughCopy(const TriangleSoup& copy) {
  if (copy.size() == 0) return "";
  draco::Mesh mesh;
  std::vector<glm::ivec4> vertices;
  std::vector<uint32_t> numbers(copy.positions.size(), UINT32_MAX);
  for (size_t i = 0; i < copy.size(); ++i) {
    draco::Mesh::Face face;
    for (size_t corner = 0; corner < 3; ++corner) {
      const uint32_t vertex = copy.triangles[i][static_cast<int>(corner)];
      // Draco drops a face that names a vertex twice, so each corner of a line or a point gets its own.
      if (numbers[vertex] == UINT32_MAX || isCollapsed(copy.triangles[i])) {
        numbers[vertex] = static_cast<uint32_t>(vertices.size());
        vertices.emplace_back(copy.positions[vertex], copy.groups[i]);
      }
      face[corner] = numbers[vertex];
    }
    mesh.AddFace(face);
  }
  mesh.set_num_points(static_cast<uint32_t>(vertices.size()));
  draco::PointAttribute& positions = addIntegers(mesh, draco::GeometryAttribute::POSITION, 3);
  draco::PointAttribute& groups = addIntegers(mesh, draco::GeometryAttribute::GENERIC, 1);
  for (uint32_t i = 0; i < vertices.size(); ++i) {
    positions.SetAttributeValue(draco::AttributeValueIndex(i), &vertices[i].x);
    groups.SetAttributeValue(draco::AttributeValueIndex(i), &vertices[i].w);
  }
  draco::Encoder encoder;
  encoder.SetSpeedOptions(1, 1);
  draco::EncoderBuffer buffer;
  if (const draco::Status status = encoder.EncodeMeshToBuffer(mesh, &buffer); !status.ok())
    throw MachineError("Draco cannot pack the surface ({}); report this", status.error_msg_string());
  return {buffer.data(), buffer.size()};
}

bool unpackRoughCopy(std::string_view bytes, TriangleSoup& copy) {
  if (bytes.empty()) return true;
  draco::DecoderBuffer buffer;
  buffer.Init(bytes.data(), bytes.size());
  draco::Mesh mesh;
  if (!draco::Decoder().DecodeBufferToGeometry(&buffer, &mesh).ok()) return false;
  const draco::PointAttribute* positions = mesh.GetNamedAttribute(draco::GeometryAttribute::POSITION);
  const draco::PointAttribute* groups = mesh.GetNamedAttribute(draco::GeometryAttribute::GENERIC);
  if (positions == nullptr || groups == nullptr || positions->data_type() != draco::DT_INT32) return false;
  copy.positions.resize(mesh.num_points());
  for (uint32_t i = 0; i < mesh.num_points(); ++i)
    positions->ConvertValue<float, 3>(positions->mapped_index(draco::PointIndex(i)), &copy.positions[i].x);
  for (uint32_t i = 0; i < mesh.num_faces(); ++i) {
    const draco::Mesh::Face& face = mesh.face(draco::FaceIndex(i));
    copy.triangles.emplace_back(face[0].value(), face[1].value(), face[2].value());
    if (largest(copy.triangles.back()) >= mesh.num_points()) return false;
    groups->ConvertValue<uint32_t, 1>(groups->mapped_index(face[0]), &copy.groups.emplace_back());
  }
  return true;
}

}  // namespace headlight
