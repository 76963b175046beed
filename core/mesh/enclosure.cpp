#include "core/mesh/enclosure.h"

#include <array>
#include <atomic>
#include <numeric>
#include <utility>

#include "core/base/parallel.h"

namespace headlight {
namespace {

/// An edge adds its hash one way and takes it off the other way, so a watertight mesh sums to zero.
bool edgesCancel(const Mesh& mesh, const PositionRemap& remap) {
  std::atomic<uint64_t> total = 0;
  for (const Part& part : mesh.parts) {
    if (part.primitive != Primitive::Triangles) continue;
    parallelRanges(part.count(), [&](size_t first, size_t end) {
      const auto hashAt = [&](size_t corner) { return scramble(remap[part.indices[corner]] + 1); };
      const auto edge = [](uint64_t from, uint64_t to) {
        return from * std::rotl(to, 32) - to * std::rotl(from, 32);
      };
      uint64_t sum = 0;
      for (size_t i = first * 3; i < end * 3; i += 3) {
        const uint64_t a = hashAt(i);
        sum += edge(a, hashAt(i + 1)) + edge(hashAt(i + 1), hashAt(i + 2)) + edge(hashAt(i + 2), a);
      }
      total += sum;
    });
  }
  return total == 0;
}

/// Union-find over positions.
class Shells {
 public:
  explicit Shells(size_t remap) : parents_(remap) { std::iota(parents_.begin(), parents_.end(), 0U); }

  uint32_t of(uint32_t welded) {
    while (parents_[welded] != welded) welded = parents_[welded] = parents_[parents_[welded]];
    return welded;
  }

  void join(uint32_t a, uint32_t b, uint32_t c) {
    // Most triangles lie among vertices that are joined already.
    if (parents_[a] == parents_[b] && parents_[a] == parents_[c]) return;
    const std::array<uint32_t, 3> roots = {of(a), of(b), of(c)};
    parents_[a] = parents_[b] = parents_[c] = std::min({roots[0], roots[1], roots[2]});
    for (const uint32_t root : roots) parents_[root] = parents_[a];
  }

 private:
  std::vector<uint32_t> parents_;
};

}  // namespace

Enclosure findEnclosure(const Mesh& mesh, const PositionRemap& remap) {
  if (!edgesCancel(mesh, remap)) return Enclosure::Open;
  Shells shells(remap.size());
  forEachTriangle(mesh, [&](const uint32_t* corners) {
    shells.join(remap[corners[0]], remap[corners[1]], remap[corners[2]]);
  });
  std::vector<float> volumes(remap.size());
  const double scale = 1 / std::pow(largest(mesh.bounds.size()), 3);
  uint32_t shell = 0;
  double run = 0;
  forEachTriangle(mesh, [&](const uint32_t* corners) {
    if (const uint32_t next = shells.of(remap[corners[0]]); next != shell)
      volumes[std::exchange(shell, next)] += static_cast<float>(std::exchange(run, 0) * scale);
    const auto corner = [&](int i) { return dvec3(mesh.positions[corners[i]] - mesh.positions[shell]); };
    run += glm::dot(corner(0), glm::cross(corner(1), corner(2)));
  });
  volumes[shell] += static_cast<float>(run * scale);
  const auto [least, most] = std::minmax_element(volumes.begin(), volumes.end());
  if ((*least < 0) == (*most > 0)) return Enclosure::Open;
  return *most > 0 ? Enclosure::FrontsOutside : Enclosure::BacksOutside;
}

}  // namespace headlight
