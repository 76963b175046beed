#include "core/mesh/winding.h"

#include <array>
#include <tuple>

#include "core/mesh/face_block.h"

namespace headlight {
namespace {

void turnOver(uint32_t* corners) {
  std::swap(corners[1], corners[2]);
}

struct Edge {
  uint64_t ends;
  uint32_t triangle;
  bool runsUp;

  bool operator<(const Edge& other) const {
    return std::tie(ends, triangle) < std::tie(other.ends, other.triangle);
  }
};

/// Adds a triangle's edges whose positions both pass `include`.
template <typename Include>
void addEdges(const TriangleAt& triangle, const PositionRemap& remap, const Include& include,
              std::vector<Edge>& edges) {
  for (int i = 0; i < 3; ++i) {
    const uint32_t from = remap[triangle.corners[i]];
    const uint32_t to = remap[triangle.corners[(i + 1) % 3]];
    if (from == to || !include(from) || !include(to)) continue;
    edges.push_back({uint64_t{std::min(from, to)} << 32 | std::max(from, to), triangle.number, from < to});
  }
}

/// Calls `visit` with the two sides of each edge that exactly two triangles share.
template <typename Visit>
void forEachSharedEdge(std::vector<Edge> edges, const Visit& visit) {
  std::sort(edges.begin(), edges.end());
  for (size_t first = 0, last = 0; first < edges.size(); first = last) {
    while (last < edges.size() && edges[last].ends == edges[first].ends) ++last;
    if (last - first == 2) visit(edges[first], edges[first + 1]);
  }
}

struct Neighbours {
  std::array<uint32_t, 3> triangles{};
  std::array<bool, 3> disagrees{};
  uint8_t count = 0;

  void add(uint32_t triangle, bool woundOtherWay) {
    triangles[count] = triangle;
    disagrees[count++] = woundOtherWay;
  }
};

/// Floods each surface from its first triangle, and marks the smaller of its two camps.
std::vector<bool> minorityWinding(const std::vector<Neighbours>& neighbours) {
  std::vector<bool> isReached(neighbours.size());
  std::vector<bool> differs(neighbours.size());
  std::vector<uint32_t> surface;
  for (uint32_t seed = 0; seed < neighbours.size(); ++seed) {
    if (isReached[seed]) continue;
    isReached[seed] = true;
    surface.assign(1, seed);
    size_t differing = 0;
    for (size_t i = 0; i < surface.size(); ++i) {
      const Neighbours& around = neighbours[surface[i]];
      for (size_t side = 0; side < around.count; ++side) {
        const uint32_t next = around.triangles[side];
        if (isReached[next]) continue;
        isReached[next] = true;
        differs[next] = differs[surface[i]] != around.disagrees[side];
        differing += differs[next] ? 1U : 0U;
        surface.push_back(next);
      }
    }
    if (differing * 2 <= surface.size()) continue;
    for (const uint32_t triangle : surface) differs[triangle].flip();
  }
  return differs;
}

struct Candidate {
  std::array<uint32_t, 3> sortedPlaces;
  bool runsUp;
  uint32_t triangle;
  const uint32_t* corners;
};

/// Calls `visit` with each set of triangles that have the same three positions and are not all wound alike.
template <typename Visit>
void forEachTwinSet(const PositionRemap& remap, const VertexAdjacency& adjacency, const Visit& visit) {
  std::vector<Candidate> candidates;
  for (const auto& [triangle, corners] : adjacency.inFolds) {
    std::array<uint32_t, 3> p = {remap[corners[0]], remap[corners[1]], remap[corners[2]]};
    if (adjacency.isFolded(p[0]) && adjacency.isFolded(p[1]) && adjacency.isFolded(p[2])) {
      std::rotate(p.begin(), std::min_element(p.begin(), p.end()), p.end());
      candidates.push_back(
          {{p[0], std::min(p[1], p[2]), std::max(p[1], p[2])}, p[1] < p[2], triangle, corners});
    }
  }
  std::sort(candidates.begin(), candidates.end(), [](const Candidate& a, const Candidate& b) {
    return std::tie(a.sortedPlaces, a.runsUp) < std::tie(b.sortedPlaces, b.runsUp);
  });
  for (size_t first = 0, last = 0; first < candidates.size(); first = last) {
    while (last < candidates.size() && candidates[last].sortedPlaces == candidates[first].sortedPlaces)
      ++last;
    if (candidates[first].runsUp != candidates[last - 1].runsUp)
      visit(std::span(candidates).subspan(first, last - first));
  }
}

bool lookAlike(const Mesh& mesh, const PositionRemap& remap, const uint32_t* front, const uint32_t* back) {
  const auto holdsBoth = [&](const Primitive& primitive) {
    const auto holds = [&](const uint32_t* corners) {
      return std::less_equal()(primitive.indices.data(), corners) &&
             std::less()(corners, primitive.indices.data() + primitive.indices.size());
    };
    return holds(front) && holds(back);
  };
  const auto hasMatch = [&](uint32_t a) {
    return std::any_of(back, back + 3, [&](uint32_t b) {
      return remap[a] == remap[b] && (mesh.uvs.empty() || mesh.uvs[a] == mesh.uvs[b]) &&
             (mesh.colors.empty() || mesh.colors[a] == mesh.colors[b]);
    });
  };
  return std::all_of(front, front + 3, hasMatch) && std::ranges::any_of(mesh.primitives, holdsBoth);
}

}  // namespace

bool windAlongNormals(Mesh& mesh) {
  if (mesh.normals.empty()) return false;
  bool anyTurned = false;
  forEachTriangle(mesh, [&](uint32_t* corners) {
    const vec3 front = measureFace(mesh, corners).normal;
    const auto pointsBack = [&](uint32_t vertex) { return glm::dot(front, mesh.normals[vertex]) < 0; };
    if (!std::all_of(corners, corners + 3, pointsBack)) return;
    turnOver(corners);
    anyTurned = true;
  });
  return anyTurned;
}

bool windConsistently(Mesh& mesh, const PositionRemap& remap, const VertexAdjacency& adjacency) {
  // A disagreement that matters folds both ends of its edge, and few positions are folded: look there first.
  std::vector<Edge> edges;
  for (const TriangleAt& triangle : adjacency.inFolds)
    addEdges(
        triangle, remap, [&](uint32_t welded) { return adjacency.isFolded(welded); }, edges);
  bool anyDisagree = false;
  forEachSharedEdge(edges,
                    [&](const Edge& a, const Edge& b) { anyDisagree = anyDisagree || a.runsUp == b.runsUp; });
  if (!anyDisagree) return false;

  edges.clear();
  uint32_t count = 0;
  forEachTriangle(mesh, [&](uint32_t* corners) {
    addEdges(
        {count++, corners}, remap, [](uint32_t) { return true; }, edges);
  });
  std::vector<Neighbours> neighbours(count);
  forEachSharedEdge(std::move(edges), [&](const Edge& a, const Edge& b) {
    neighbours[a.triangle].add(b.triangle, a.runsUp == b.runsUp);
    neighbours[b.triangle].add(a.triangle, a.runsUp == b.runsUp);
  });
  const std::vector<bool> isWrong = minorityWinding(neighbours);
  size_t triangle = 0;
  forEachTriangle(mesh, [&](uint32_t* corners) {
    if (isWrong[triangle++]) turnOver(corners);
  });
  return true;
}

bool mergeTwins(Mesh& mesh, const PositionRemap& remap, const VertexAdjacency& adjacency) {
  std::vector<bool> isCopy(mesh.count(Topology::Triangles));
  forEachTwinSet(remap, adjacency, [&](std::span<const Candidate> twins) {
    if (twins.size() != 2 || !lookAlike(mesh, remap, twins[0].corners, twins[1].corners)) return;
    isCopy[std::max(twins[0].triangle, twins[1].triangle)] = true;
    ++mesh.mergedTwins;
  });
  if (mesh.mergedTwins == 0) return false;
  size_t triangle = 0;
  for (Primitive& primitive : mesh.primitives) {
    if (primitive.topology == Topology::Triangles)
      primitive.keepFaces([&](auto) { return !isCopy[triangle++]; });
  }
  return true;
}

bool separateTwins(Mesh& mesh, const PositionRemap& remap, const VertexAdjacency& adjacency) {
  std::vector<bool> isTwin;
  forEachTwinSet(remap, adjacency, [&](std::span<const Candidate> twins) {
    if (isTwin.empty()) isTwin.resize(mesh.count(Topology::Triangles));
    for (const Candidate& twin : twins) isTwin[twin.triangle] = true;
  });
  if (isTwin.empty()) return false;
  std::vector<Primitive> primitives;
  size_t triangle = 0;
  for (Primitive& primitive : mesh.primitives) {
    if (primitive.topology != Topology::Triangles) {
      primitives.push_back(std::move(primitive));
      continue;
    }
    Primitive singles{.material = primitive.material};
    Primitive twins{.material = primitive.material, .backedByTwins = true};
    for (auto corners = primitive.indices.begin(); corners != primitive.indices.end(); corners += 3) {
      std::vector<uint32_t>& indices = isTwin[triangle++] ? twins.indices : singles.indices;
      indices.insert(indices.end(), corners, corners + 3);
    }
    if (!singles.indices.empty()) primitives.push_back(std::move(singles));
    if (!twins.indices.empty()) primitives.push_back(std::move(twins));
  }
  mesh.primitives = std::move(primitives);
  return true;
}

}  // namespace headlight
