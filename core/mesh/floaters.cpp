#include "core/mesh/floaters.h"

#include "core/mesh/gaussians.h"
#include "core/mesh/seen_vertices.h"

namespace headlight {
namespace {

/// Counts points in the cubic cells of a grid round a cloud's core, and finds the clumps that they form.
class Clumps {
 public:
  explicit Clumps(const Bounds& core)
      : core_(core), cellSize_(largest(core.size()) / cellsAcrossCore), counts_(cellCount + 1) {}

  void add(const vec3& point) { ++counts_[cellOf(point)]; }

  /// Empties each clump of touching cells that lies wholly outside the core and has fewer points than this.
  void dropSmallerThan(size_t fewest) {
    counts_[cellCount] = 0;
    std::vector<bool> isVisited(cellCount);
    for (size_t start = 0; start < cellCount; ++start) {
      if (counts_[start] == 0 || isVisited[start]) continue;
      const std::vector<size_t> clump = clumpAt(start, isVisited);
      size_t points = 0;
      for (const size_t cell : clump) points += counts_[cell];
      const auto isInCore = [&](size_t cell) { return core_.distanceTo(centreOf(cell)) < cellSize_; };
      if (points >= fewest || std::any_of(clump.begin(), clump.end(), isInCore)) continue;
      for (const size_t cell : clump) counts_[cell] = 0;
    }
  }

  bool holds(const vec3& point) const { return counts_[cellOf(point)] > 0; }

 private:
  static constexpr int cellsAcrossCore = 8;
  static constexpr int side = 4 * cellsAcrossCore;
  /// One more cell stands for all that is outside.
  static constexpr size_t cellCount = size_t{side} * side * side;

  static size_t cellAt(const dvec3& place) {
    if (!(largest(-place) <= 0 && largest(place) < side)) return cellCount;
    const glm::uvec3 at(place);
    return (size_t{at.z} * side + at.y) * side + at.x;
  }
  static dvec3 placeOf(size_t cell) {
    return dvec3(glm::uvec3(cell % side, cell / side % side, cell / side / side)) + 0.5;
  }
  size_t cellOf(const vec3& point) const { return cellAt((dvec3(point) - centre_) / cellSize_ + side / 2.0); }
  dvec3 centreOf(size_t cell) const { return centre_ + (placeOf(cell) - side / 2.0) * cellSize_; }

  std::vector<size_t> clumpAt(size_t start, std::vector<bool>& isVisited) const {
    std::vector<size_t> clump = {start};
    isVisited[start] = true;
    for (size_t i = 0; i < clump.size(); ++i) {
      for (int step = 0; step < 27; ++step) {
        const size_t next =
            cellAt(placeOf(clump[i]) + dvec3(glm::ivec3(step % 3, step / 3 % 3, step / 9) - 1));
        if (counts_[next] == 0 || isVisited[next]) continue;
        isVisited[next] = true;
        clump.push_back(next);
      }
    }
    return clump;
  }

  Bounds core_;
  dvec3 centre_ = core_.centre();
  double cellSize_;
  std::vector<size_t> counts_;
};

std::vector<uint32_t> splatsThatShow(const std::vector<Gaussian>& splats, bool keepsFaint) {
  float strongest = 0;
  for (const Gaussian& splat : splats) strongest = std::max(strongest, splat.opacity);
  const float faintest = keepsFaint ? 0 : strongest / 10;
  std::vector<uint32_t> shown;
  shown.reserve(splats.size());
  for (uint32_t i = 0; i < splats.size(); ++i) {
    if (splats[i].opacity >= faintest) shown.push_back(i);
  }
  return shown;
}

/// An even sample of `value(splat)`.
template <typename Value>
auto sampleOf(const std::vector<uint32_t>& splats, const Value& value) {
  std::vector<decltype(value(0))> sample(std::min<size_t>(splats.size(), 1 << 13));
  for (size_t i = 0; i < sample.size(); ++i) sample[i] = value(splats[i * splats.size() / sample.size()]);
  return sample;
}

size_t dropFarSplats(const Mesh& mesh, std::vector<uint32_t>& shown) {
  constexpr size_t fewestSplats = 50;
  if (shown.size() < fewestSplats) return 0;
  const Bounds core = middleBox(sampleOf(shown, [&](uint32_t i) { return mesh.positions[i]; }), 20);
  if (largest(core.size()) == 0) return 0;
  Clumps clumps(core);
  for (const uint32_t i : shown) clumps.add(mesh.positions[i]);
  clumps.dropSmallerThan(shown.size() / 50);
  return std::erase_if(shown, [&](uint32_t i) { return !clumps.holds(mesh.positions[i]); });
}

}  // namespace

SplatExtent extentOfSplats(const Mesh& mesh, bool keepsFloaters) {
  const std::vector<Gaussian>& splats = mesh.gaussians->splats;
  std::vector<uint32_t> shown = splatsThatShow(splats, keepsFloaters);
  SplatExtent extent{.farCount = keepsFloaters ? 0 : dropFarSplats(mesh, shown)};
  const auto add = [&](const vec3& point) {
    if (isFinite(point)) extent.mesh.bounds.add(dvec3(extent.mesh.positions.emplace_back(point)));
  };
  extent.mesh.positions.reserve(shown.size());
  for (const uint32_t i : shown) add(mesh.positions[i]);

  // A few huge blobs in a capture count for no more than its large splats do.
  std::vector<double> sizes = sampleOf(shown, [&](uint32_t i) {
    const dmat3 axes(splats[i].axes);
    return std::max({glm::length(axes[0]), glm::length(axes[1]), glm::length(axes[2])});
  });
  const auto large = sizes.begin() + static_cast<ptrdiff_t>(sizes.size() * 9 / 10);
  std::nth_element(sizes.begin(), large, sizes.end());
  constexpr double deviations = 2.5;
  const double margin = largest(extent.mesh.bounds.size()) / 25;
  if (deviations * *large <= margin) return extent;
  for (const uint32_t i : shown) {
    for (int axis = 0; axis < 3; ++axis) {
      const dvec3 along(splats[i].axes[axis]);
      const double reach = deviations * std::min(glm::length(along), *large);
      if (reach <= margin) continue;
      for (const double end : {-reach, reach}) add(dvec3(mesh.positions[i]) + glm::normalize(along) * end);
    }
  }
  return extent;
}

}  // namespace headlight
