#include "core/mesh/normals.h"

#include <array>
#include <map>
#include <numeric>
#include <tuple>

namespace headlight {
namespace {

vec3 unitOrZero(const vec3& v) {
  const float squared = glm::dot(v, v);
  return squared > 0 ? v / std::sqrt(squared) : vec3(0);
}

/// The angle with this sine (not negative) and cosine, both times one length. Good to 0.07 radians and exact
/// at multiples of 45°, which is enough for a weight.
float roughAngle(float sine, float cosine) {
  return std::numbers::pi_v<float> / 2 * (1 - cosine / (sine + std::abs(cosine)));
}

struct Face {
  vec3 normal{0};
  std::array<float, 3> weights{};
};

/// Edges are measured in units of the mesh's size, so that their fourth powers fit a float.
float unitScale(const Mesh& mesh) {
  const double size = largest(mesh.bounds.size());
  return size > 1e-30 ? static_cast<float>(1024 / size) : 1.0F;
}

Face measureFace(const Mesh& mesh, const uint32_t* corners, float scale) {
  const vec3 ab = (mesh.positions[corners[1]] - mesh.positions[corners[0]]) * scale;
  const vec3 bc = (mesh.positions[corners[2]] - mesh.positions[corners[1]]) * scale;
  const vec3 ca = (mesh.positions[corners[0]] - mesh.positions[corners[2]]) * scale;
  const vec3 cross = glm::cross(ab, bc);
  const float area = glm::length(cross);
  if (!(area > 0)) return {};
  return {cross / area,
          {area * roughAngle(area, -glm::dot(ca, ab)), area * roughAngle(area, -glm::dot(ab, bc)),
           area * roughAngle(area, -glm::dot(bc, ca))}};
}

/// A corner of a triangle at a place that a crease may run through.
struct Corner {
  uint32_t* index;
  vec3 faceNormal;
  float weight;
  vec3 normal;
};

void smoothWithinCrease(std::span<Corner> corners, float minCosine) {
  for (Corner& corner : corners) {
    vec3 sum(0);
    for (const Corner& other : corners) {
      if (glm::dot(corner.faceNormal, other.faceNormal) >= minCosine) sum += other.faceNormal * other.weight;
    }
    sum = unitOrZero(sum);
    corner.normal = sum == vec3(0) ? corner.faceNormal : sum;
  }
}

/// Where thousands of faces meet, those that point nearly the same way are taken as one, to bound the work.
void smoothCrowdedPlace(std::span<Corner> corners, float minCosine) {
  std::map<std::tuple<int, int, int>, size_t> groupOfCell;
  std::vector<Corner> groups;
  std::vector<size_t> groupOfCorner;
  for (const Corner& corner : corners) {
    const glm::ivec3 cell(corner.faceNormal * 16.0F + 16.5F);
    const auto [entry, isNew] = groupOfCell.try_emplace({cell.x, cell.y, cell.z}, groups.size());
    if (isNew) groups.push_back({nullptr, corner.faceNormal, 0, {}});
    groups[entry->second].weight += corner.weight;
    groupOfCorner.push_back(entry->second);
  }
  smoothWithinCrease(groups, minCosine);
  for (size_t i = 0; i < corners.size(); ++i) corners[i].normal = groups[groupOfCorner[i]].normal;
}

/// Corners that agree on vertex and normal share; every further normal gets a copy of the vertex.
void storeNormals(Mesh& mesh, std::span<Corner> corners) {
  const auto key = [](const Corner& c) { return std::tuple(*c.index, c.normal.x, c.normal.y, c.normal.z); };
  std::sort(corners.begin(), corners.end(),
            [&](const Corner& a, const Corner& b) { return key(a) < key(b); });
  uint32_t original = UINT32_MAX;
  uint32_t vertex = 0;
  for (const Corner& corner : corners) {
    if (*corner.index != original) {
      vertex = original = *corner.index;
      if (mesh.normals[original] != vec3(0)) original = UINT32_MAX;  // The file gave this one.
      if (original == UINT32_MAX) continue;
    } else if (corner.normal != mesh.normals[vertex]) {
      vertex = mesh.copyVertex(original);
    }
    mesh.normals[vertex] = corner.normal;
    *corner.index = vertex;
  }
}

}  // namespace

vec3 faceNormal(const Mesh& mesh, const uint32_t* corners) {
  return measureFace(mesh, corners, unitScale(mesh)).normal;
}

Fans measureFans(const Mesh& mesh, const Places& places) {
  Fans fans{std::vector<vec3>(places.size(), vec3(0)), std::vector<float>(places.size(), 1)};
  const float scale = unitScale(mesh);
  forEachTriangle(mesh, [&](const uint32_t* corners) {
    const Face face = measureFace(mesh, corners, scale);
    for (size_t i = 0; i < 3; ++i) fans.normals[places[corners[i]]] += face.normal * face.weights[i];
  });
  for (vec3& normal : fans.normals) normal = unitOrZero(normal);
  forEachTriangle(mesh, [&](const uint32_t* corners) {
    const vec3 normal = measureFace(mesh, corners, scale).normal;
    for (int i = 0; i < 3 && normal != vec3(0); ++i) {
      const uint32_t place = places[corners[i]];
      fans.agreement[place] = std::min(fans.agreement[place], glm::dot(normal, fans.normals[place]));
    }
  });
  return fans;
}

void fillMissingNormals(Mesh& mesh, const Places& places, const Fans& fans, double creaseDegrees) {
  // The slack keeps faces that are exactly coplanar, or exactly at the crease, together despite rounding.
  const auto minCosine = static_cast<float>(std::cos(glm::radians(creaseDegrees)) - 1e-6);
  // Faces within half the crease of their mean are all within the crease of each other.
  const auto smoothAgreement = static_cast<float>(std::cos(glm::radians(creaseDegrees / 2)));
  const auto isCreased = [&](uint32_t vertex) { return fans.agreement[places[vertex]] <= smoothAgreement; };

  mesh.normals.resize(mesh.positions.size(), vec3(0));
  bool anyCreased = false;
  for (uint32_t vertex = 0; vertex < places.size(); ++vertex) {
    anyCreased = anyCreased || isCreased(vertex);
    if (mesh.normals[vertex] == vec3(0) && !isCreased(vertex))
      mesh.normals[vertex] = fans.normals[places[vertex]];
  }
  if (!anyCreased) return;

  // A counting sort brings the corners of each creased place together.
  std::vector<uint32_t> ends(places.size() + 1);
  forEachTriangle(mesh, [&](const uint32_t* corners) {
    for (int i = 0; i < 3; ++i) ends[places[corners[i]] + 1] += isCreased(corners[i]) ? 1U : 0U;
  });
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<Corner> creased(ends.back());
  const float scale = unitScale(mesh);
  forEachTriangle(mesh, [&](uint32_t* corners) {
    if (!isCreased(corners[0]) && !isCreased(corners[1]) && !isCreased(corners[2])) return;
    const Face face = measureFace(mesh, corners, scale);
    for (size_t i = 0; i < 3; ++i) {
      if (isCreased(corners[i]))
        creased[ends[places[corners[i]]]++] = {&corners[i], face.normal, face.weights[i], {}};
    }
  });

  constexpr size_t crowd = 256;
  for (size_t place = 0, start = 0; place < places.size(); start = ends[place++]) {
    if (ends[place] == start) continue;
    const std::span<Corner> corners(&creased[start], ends[place] - start);
    (corners.size() > crowd ? smoothCrowdedPlace : smoothWithinCrease)(corners, minCosine);
    storeNormals(mesh, corners);
  }
}

}  // namespace headlight
