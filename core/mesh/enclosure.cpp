#include "core/mesh/enclosure.h"

#include <array>
#include <atomic>
#include <numeric>
#include <unordered_map>
#include <utility>

#include "core/base/parallel.h"

namespace headlight {
namespace {

uint64_t twisted(uint64_t hash) {
  return std::rotl(hash, 32);
}

/// An edge adds its hash one way and takes it off the other way, so a watertight mesh sums to zero.
bool edgesCancel(const Mesh& mesh, const PositionRemap& remap) {
  std::atomic<uint64_t> total = 0;
  for (const Primitive& primitive : mesh.primitives) {
    if (primitive.topology != Topology::Triangles) continue;
    parallelRanges(primitive.count(), [&](size_t first, size_t end) {
      const auto hashAt = [&](size_t corner) { return scramble(remap[primitive.indices[corner]] + 1); };
      uint64_t sum = 0;
      for (size_t i = first * 3; i < end * 3; i += 3) {
        const uint64_t a = hashAt(i);
        const uint64_t b = hashAt(i + 1);
        const uint64_t c = hashAt(i + 2);
        // The three edges' from × twisted(to) − to × twisted(from), gathered by their first factors.
        sum += a * (twisted(b) - twisted(c)) + b * (twisted(c) - twisted(a)) + c * (twisted(a) - twisted(b));
      }
      total += sum;
    });
  }
  return total == 0;
}

/// Union-find over positions.
class Shells {
 public:
  explicit Shells(size_t count) : parents_(count) { std::iota(parents_.begin(), parents_.end(), 0U); }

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

  /// For each position, the first of its shell.
  std::vector<uint32_t> take() {
    for (uint32_t& parent : parents_) parent = parents_[parent];  // A parent is never later than its child.
    return std::move(parents_);
  }

 private:
  std::vector<uint32_t> parents_;
};

/// The signed volume under some triangles of one shell, measured from its first position.
struct ShellVolume {
  uint32_t shell;
  double volume;
};

std::vector<ShellVolume> measureVolumes(const Mesh& mesh, const Primitive& primitive,
                                        const PositionRemap& remap, const std::vector<uint32_t>& shellOf) {
  return parallelGather<ShellVolume>(
      primitive.count(), 1 << 16, [&](size_t first, size_t end, std::vector<ShellVolume>& found) {
        ShellVolume run{shellOf[remap[primitive.indices[first * 3]]], 0};
        for (size_t i = first * 3; i < end * 3; i += 3) {
          const uint32_t* corners = &primitive.indices[i];
          if (const uint32_t shell = shellOf[remap[corners[0]]]; shell != run.shell)
            found.push_back(std::exchange(run, {shell, 0}));
          const auto corner = [&](int k) {
            return dvec3(mesh.positions[corners[k]] - mesh.positions[run.shell]);
          };
          run.volume += glm::dot(corner(0), glm::cross(corner(1), corner(2)));
        }
        found.push_back(run);
      });
}

}  // namespace

Enclosure findEnclosure(const Mesh& mesh, const PositionRemap& remap) {
  if (!edgesCancel(mesh, remap)) return Enclosure::Open;
  Shells shells(remap.size());
  forEachTriangle(mesh, [&](const uint32_t* corners) {
    shells.join(remap[corners[0]], remap[corners[1]], remap[corners[2]]);
  });
  const std::vector<uint32_t> shellOf = shells.take();
  std::unordered_map<uint32_t, double> volumes;
  for (const Primitive& primitive : mesh.primitives) {
    if (primitive.topology != Topology::Triangles) continue;
    for (const ShellVolume& run : measureVolumes(mesh, primitive, remap, shellOf))
      volumes[run.shell] += run.volume;
  }
  bool anyOutward = false;
  bool anyInward = false;
  for (const auto& [shell, volume] : volumes) {
    anyOutward = anyOutward || volume > 0;
    anyInward = anyInward || volume < 0;
  }
  if (anyOutward == anyInward) return Enclosure::Open;
  return anyOutward ? Enclosure::FrontsOutside : Enclosure::BacksOutside;
}

}  // namespace headlight
