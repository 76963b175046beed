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
struct FanCorner {
  uint32_t* index;
  vec3 faceNormal;
  float weight;
  vec3 normal;
};

using FanCorners = FanCorner[];  // NOLINT(modernize-avoid-c-arrays): a vector would clear them first.

/// The corners of each creased position lie together, and `ends` has where those of each position end.
struct Fans {
  std::unique_ptr<FanCorners> corners;
  std::vector<uint32_t> ends;
};

/// A counting sort.
Fans gatherFans(Mesh& mesh, const PositionRemap& remap, std::span<const uint8_t> isCreased) {
  Fans fans{.ends = std::vector<uint32_t>(remap.size() + 1)};
  forEachTriangle(mesh, [&](const uint32_t* corners) {
    for (const uint32_t vertex : std::span(corners, 3)) fans.ends[remap[vertex] + 1] += isCreased[vertex];
  });
  std::partial_sum(fans.ends.begin(), fans.ends.end(), fans.ends.begin());
  fans.corners = std::make_unique_for_overwrite<FanCorners>(fans.ends.back());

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
        FanCorner& added = fans.corners[fans.ends[remap[vertex]]++];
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
  return fans;
}

/// Each lane sums for one corner.
template <int lanes>
void smoothWithinCrease(std::span<FanCorner> fan, float minCosine) {
  for (size_t first = 0; first < fan.size(); first += lanes) {
    const std::span<FanCorner> block = fan.subspan(first, std::min<size_t>(lanes, fan.size() - first));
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
    for (const FanCorner& other : fan) {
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
void smoothCrowdedFan(std::span<FanCorner> fan, float minCosine) {
  std::map<std::tuple<int, int, int>, size_t> groupOfCell;
  std::vector<FanCorner> groups;
  std::vector<size_t> groupOfCorner;
  for (const FanCorner& corner : fan) {
    const glm::ivec3 cell(corner.faceNormal * 16.0F + 16.5F);
    const auto [entry, isNew] = groupOfCell.try_emplace({cell.x, cell.y, cell.z}, groups.size());
    if (isNew) groups.push_back({nullptr, corner.faceNormal, 0, {}});
    groups[entry->second].weight += corner.weight;
    groupOfCorner.push_back(entry->second);
  }
  smoothWithinCrease<4>(groups, minCosine);
  for (size_t i = 0; i < fan.size(); ++i) fan[i].normal = groups[groupOfCorner[i]].normal;
}

/// Corners that agree on vertex and normal share; every further normal gets a copy of the vertex.
class Splitter {
 public:
  explicit Splitter(Mesh& mesh) : mesh_(mesh) {}

  void split(std::span<const FanCorner> fan) {
    made_.clear();
    for (const FanCorner& corner : fan) place(corner);
  }

  /// Sorted, a corner can share only with the one before it.
  void splitCrowded(std::span<FanCorner> fan) {
    const auto key = [](const FanCorner& c) {
      return std::tuple(*c.index, c.normal.x, c.normal.y, c.normal.z);
    };
    std::sort(fan.begin(), fan.end(),
              [&](const FanCorner& a, const FanCorner& b) { return key(a) < key(b); });
    made_.clear();
    for (const FanCorner& corner : fan) {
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

  void place(const FanCorner& corner) {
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
  Fans fans = gatherFans(mesh, remap, isCreased);
  const auto forEachFan = [&](const auto& visit) {
    for (size_t welded = 0, start = 0; welded < remap.size(); start = fans.ends[welded++]) {
      if (fans.ends[welded] > start) visit(std::span(&fans.corners[start], fans.ends[welded] - start));
    }
  };
  vectorised([&]<int lanes> {
    forEachFan([&](std::span<FanCorner> fan) {
      if (fan.size() <= crowd) smoothWithinCrease<lanes>(fan, minCosine);
    });
  });
  Splitter splitter(mesh);
  forEachFan([&](std::span<FanCorner> fan) {
    if (fan.size() <= crowd) return splitter.split(fan);
    smoothCrowdedFan(fan, minCosine);
    splitter.splitCrowded(fan);
  });
}

}  // namespace headlight
