#pragma once

#include "core/base/parallel.h"
#include "core/trace/directions.h"

namespace headlight {

/// The surface that is seen at one texel, in the space of a RayScene. See outputs/probe.glsl.
struct Probe : RayStart {
  /// The texel's width there; 0 where nothing is.
  float footprint = 0;
  vec3 toViewer{0};
  /// Of the sharpest lobe.
  vec3 glossyNormal{0};
  float roughness = 1;
  /// Of that lobe, head-on.
  float reflectance = 0;
  /// Light from behind gets through.
  bool transmits = false;

  bool isEmpty() const { return footprint == 0; }
};

/// A picture of probes. Each of a block of 4 × 4 casts other rays than the rest, so that the mean of a block
/// has them all, and no noise (Keller and Heidrich 2001).
struct ProbeMap {
  ivec2 size{0};
  std::vector<Probe> probes;

  size_t indexOf(ivec2 at) const { return static_cast<size_t>(at.y) * static_cast<size_t>(size.x) + static_cast<size_t>(at.x); }

  /// The first of the `count` Sobol points that are a texel's own.
  static uint32_t firstPoint(ivec2 at, uint32_t count) {
    const auto bayer = [](int x, int y) { return static_cast<uint32_t>(((x ^ y) & 1) * 2 + (y & 1)); };
    return (bayer(at.x, at.y) + 4 * bayer(at.x >> 1, at.y >> 1)) * count;
  }

  /// Calls `visit(at, index)` for each texel that has a surface, on all cores. `makeVisit` gives one for a row.
  template <typename MakeVisit>
  void forEachInRows(const MakeVisit& makeVisit) const {
    parallelFor(static_cast<size_t>(size.y), [&](size_t row) {
      auto visit = makeVisit();
      for (ivec2 at(0, row); at.x < size.x; ++at.x) {
        if (!probes[indexOf(at)].isEmpty()) visit(at, indexOf(at));
      }
    });
  }
  template <typename Visit>
  void forEach(const Visit& visit) const {
    forEachInRows([&] { return std::cref(visit); });
  }

  /// Calls `visit(index, weight)` for the texels within 2 of one that lie on its surface. The weights count
  /// each place of a block alike.
  template <typename Visit>
  void forEachNeighbour(ivec2 centre, const Visit& visit) const {
    const Probe& own = probes[indexOf(centre)];
    const ivec2 first = glm::max(centre - 2, 0);
    const ivec2 last = glm::min(centre + 2, size - 1);
    for (int y = first.y; y <= last.y; ++y) {
      for (int x = first.x; x <= last.x; ++x) {
        const Probe& other = probes[indexOf({x, y})];
        if (glm::dot(own.normal, other.normal) < 0.85F ||
            std::abs(glm::dot(other.position - own.position, own.normal)) > 1.5F * own.footprint)
          continue;
        visit(indexOf({x, y}), (std::abs(x - centre.x) == 2 ? 0.5F : 1) * (std::abs(y - centre.y) == 2 ? 0.5F : 1));
      }
    }
  }

  /// Gives each texel the bits of all within 2 of it.
  std::vector<uint8_t> widened(const std::vector<uint8_t>& marks) const {
    std::vector<uint8_t> wide(marks.size());
    forEach([&](ivec2 at, size_t index) {
      const ivec2 first = glm::max(at - 2, 0);
      const ivec2 last = glm::min(at + 2, size - 1);
      uint8_t any = 0;
      for (int y = first.y; y <= last.y; ++y) {
        for (int x = first.x; x <= last.x; ++x) any |= marks[indexOf({x, y})];
      }
      wide[index] = any;
    });
    return wide;
  }
};

}  // namespace headlight
