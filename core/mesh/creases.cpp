#include "core/mesh/creases.h"

#include <map>
#include <memory>
#include <numeric>
#include <tuple>

#include "core/base/vectorised.h"
#include "core/mesh/face_block.h"

namespace headlight {
namespace {

/// A corner of a triangle at a position that a crease may run through.
struct RingCorner {
  uint32_t* index;
  vec3 faceNormal;
  float weight;
  vec3 normal;
};

using RingCorners = RingCorner[];  // NOLINT(modernize-avoid-c-arrays): a vector would clear them first.

/// The one-ring of each creased position: the corners of the faces round it. Those of one position lie
/// together, and `ends` has where they end.
struct OneRings {
  std::unique_ptr<RingCorners> corners;
  std::vector<uint32_t> ends;
};

/// Sorts the corners by their positions, with a counting sort.
OneRings gatherOneRings(Mesh& mesh, const PositionRemap& remap, std::span<const uint8_t> isCreased) {
  OneRings rings{.ends = std::vector<uint32_t>(remap.size() + 1)};
  forEachTriangle(mesh, [&](const uint32_t* corners) {
    for (const uint32_t vertex : std::span(corners, 3)) rings.ends[remap[vertex] + 1] += isCreased[vertex];
  });
  std::partial_sum(rings.ends.begin(), rings.ends.end(), rings.ends.begin());
  rings.corners = std::make_unique_for_overwrite<RingCorners>(rings.ends.back());

  FaceBlock faces(mesh);
  std::array<uint32_t*, FaceBlock::capacity> cornersOfFace{};
  const auto addBlock = [&] {
    faces.measure();
    for (size_t i = 0; i < faces.size(); ++i) {
      const Face face = faces[i];
#pragma GCC unroll 3
      for (size_t corner = 0; corner < 3; ++corner) {
        uint32_t& vertex = cornersOfFace[i][corner];
        if (isCreased[vertex] == 0) continue;
        RingCorner& added = rings.corners[rings.ends[remap[vertex]]++];
        added.index = &vertex;
        added.faceNormal = face.normal;
        added.weight = face.weights[corner];
      }
    }
    faces.clear();
  };
  forEachTriangle(mesh, [&](uint32_t* corners) {
    if ((isCreased[corners[0]] | isCreased[corners[1]] | isCreased[corners[2]]) == 0) return;
    cornersOfFace[faces.size()] = corners;
    faces.add(corners);
    if (faces.size() == FaceBlock::capacity) addBlock();
  });
  addBlock();
  return rings;
}

/// Each lane sums for one corner.
template <int lanes>
void smoothWithinCrease(std::span<RingCorner> ring, float minCosine) {
  for (size_t first = 0; first < ring.size(); first += lanes) {
    const std::span<RingCorner> block = ring.subspan(first, std::min<size_t>(lanes, ring.size() - first));
    std::array<Floats<lanes>, 3> own{};
    for (size_t i = 0; i < block.size(); ++i) {
      const Ints<lanes> isLane = laneNumbers<lanes>() == static_cast<int>(i);
      own[0] = isLane ? block[i].faceNormal.x : own[0];
      own[1] = isLane ? block[i].faceNormal.y : own[1];
      own[2] = isLane ? block[i].faceNormal.z : own[2];
    }
    Floats<lanes> x{};
    Floats<lanes> y{};
    Floats<lanes> z{};
    for (const RingCorner& other : ring) {
      const vec3& normal = other.faceNormal;
      const Floats<lanes> weight =
          own[0] * normal.x + own[1] * normal.y + own[2] * normal.z >= minCosine ? other.weight : 0.0F;
      x += normal.x * weight;
      y += normal.y * weight;
      z += normal.z * weight;
    }
    const Floats<lanes> length = squareRoots(x * x + y * y + z * z);
    x = length > 0 ? x / length : own[0];
    y = length > 0 ? y / length : own[1];
    z = length > 0 ? z / length : own[2];
    for (size_t i = 0; i < block.size(); ++i) block[i].normal = {x[i], y[i], z[i]};
  }
}

/// Where thousands of faces meet, those that point nearly the same way are taken as one, to bound the work.
void smoothCrowdedRing(std::span<RingCorner> ring, float minCosine) {
  std::map<std::tuple<int, int, int>, size_t> groupOfCell;
  std::vector<RingCorner> groups;
  std::vector<size_t> groupOfCorner;
  for (const RingCorner& corner : ring) {
    const glm::ivec3 cell(corner.faceNormal * 16.0F + 16.5F);
    const auto [entry, isNew] = groupOfCell.try_emplace({cell.x, cell.y, cell.z}, groups.size());
    if (isNew) groups.push_back({nullptr, corner.faceNormal, 0, {}});
    groups[entry->second].weight += corner.weight;
    groupOfCorner.push_back(entry->second);
  }
  smoothWithinCrease<4>(groups, minCosine);
  for (size_t i = 0; i < ring.size(); ++i) ring[i].normal = groups[groupOfCorner[i]].normal;
}

/// Corners that agree on vertex and normal share; every further normal gets a copy of the vertex.
class Splitter {
 public:
  explicit Splitter(Mesh& mesh) : mesh_(mesh) {}

  void split(std::span<const RingCorner> ring) {
    made_.clear();
    for (const RingCorner& corner : ring) place(corner);
  }

  /// Sorted, a corner can share only with the one before it.
  void splitCrowded(std::span<RingCorner> ring) {
    const auto key = [](const RingCorner& c) {
      return std::tuple(*c.index, c.normal.x, c.normal.y, c.normal.z);
    };
    std::sort(ring.begin(), ring.end(),
              [&](const RingCorner& a, const RingCorner& b) { return key(a) < key(b); });
    made_.clear();
    for (const RingCorner& corner : ring) {
      place(corner);
      if (made_.size() > 1) made_.erase(made_.begin());
    }
  }

 private:
  struct Made {
    uint32_t original;
    uint32_t vertex;
    vec3 normal;
  };

  void place(const RingCorner& corner) {
    const uint32_t original = *corner.index;
    bool isTaken = false;
    for (const Made& earlier : made_) {
      if (earlier.original != original) continue;
      isTaken = true;
      if (earlier.normal != corner.normal) continue;
      *corner.index = earlier.vertex;
      return;
    }
    if (!isTaken && mesh_.normals[original] != vec3(0)) return;  // The file gave this one.
    *corner.index = isTaken ? mesh_.copyVertex(original) : original;
    mesh_.normals[*corner.index] = corner.normal;
    Made& made = made_.emplace_back();
    made.original = original;
    made.vertex = *corner.index;
    made.normal = corner.normal;
  }

  Mesh& mesh_;
  std::vector<Made> made_;
};

}  // namespace

void splitAtCreases(Mesh& mesh, const PositionRemap& remap, std::span<const uint8_t> isCreased,
                    float minCosine) {
  constexpr size_t crowd = 256;
  OneRings rings = gatherOneRings(mesh, remap, isCreased);
  const auto forEachRing = [&](const auto& visit) {
    for (size_t welded = 0, start = 0; welded < remap.size(); start = rings.ends[welded++]) {
      if (rings.ends[welded] > start) visit(std::span(&rings.corners[start], rings.ends[welded] - start));
    }
  };
  vectorised([&]<int lanes> {
    forEachRing([&](std::span<RingCorner> ring) {
      if (ring.size() <= crowd) smoothWithinCrease<lanes>(ring, minCosine);
    });
  });
  Splitter splitter(mesh);
  forEachRing([&](std::span<RingCorner> ring) {
    if (ring.size() <= crowd) return splitter.split(ring);
    smoothCrowdedRing(ring, minCosine);
    splitter.splitCrowded(ring);
  });
}

}  // namespace headlight
