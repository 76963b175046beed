#pragma once

#include "core/base/parallel.h"
#include "core/trace/directions.h"

namespace headlight {

/// The surface that is seen at one texel, in the space of a RayScene. See outputs/g_buffer.glsl.
struct VisiblePoint : RayStart {
  ivec2 texel{0};
  /// The texel's width at this point's depth.
  float footprint = 0;
  vec3 toViewer{0};
  /// The normal and the roughness are those of the material's sharpest lobe.
  vec3 glossyNormal{0};
  float roughness = 1;
  /// The base's specular reflectance head-on, in its strongest channel.
  float reflectance = 0;
  /// Whether light from behind gets through the surface.
  bool transmits = false;

  /// Returns the index of the first of this texel's `count` Sobol points. Each texel of a 4 × 4 block gets
  /// different ones, so the block's mean has them all, and no noise (Keller and Heidrich 2001).
  uint32_t firstSample(uint32_t count) const {
    const auto bayer = [](ivec2 at) { return static_cast<uint32_t>(((at.x ^ at.y) & 1) * 2 + (at.y & 1)); };
    return (bayer(texel) + 4 * bayer(texel >> 1)) * count;
  }
};

/// A picture's visible points, row by row. A texel with no surface has none.
class GBuffer {
 public:
  GBuffer(ivec2 size, std::vector<VisiblePoint> points);

  ivec2 size() const { return size_; }
  /// Multiplies the numbers of rays. A small picture has fewer neighbours to share them with, and time to
  /// spare.
  uint32_t effort() const { return indices_.size() <= 160 * 160 ? 4 : indices_.size() <= 400 * 400 ? 2 : 1; }
  const std::vector<VisiblePoint>& points() const { return points_; }
  size_t offsetOf(ivec2 texel) const { return indexIn(size_, texel); }

  /// Calls `visit(point, index)` for each visible point, on all cores. Each run of them calls `makeVisit`.
  template <typename MakeVisit>
  void forEachInRuns(const MakeVisit& makeVisit) const {
    parallelBatches(points_.size(), 512, [&](size_t first, size_t end) {
      auto visit = makeVisit();
      for (size_t i = first; i < end; ++i) visit(points_[i], i);
    });
  }
  template <typename Visit>
  void forEach(const Visit& visit) const {
    forEachInRuns([&] { return std::cref(visit); });
  }

  /// Calls `visit(index, weight)` for the visible points within 2 steps of `own` that lie on its surface.
  /// With a step of one texel, the weights count each place of a block alike.
  template <typename Visit>
  void forEachNeighbour(const VisiblePoint& own, int step, const Visit& visit) const {
    const float mostHeight = 1.5F * own.footprint * static_cast<float>(step);
    forEachWithin2(own.texel, step, [&](uint32_t index, ivec2 steps) {
      const VisiblePoint& other = points_[index];
      if (glm::dot(own.normal, other.normal) > 0.85F &&
          std::abs(glm::dot(other.position - own.position, own.normal)) <= mostHeight)
        visit(index, (std::abs(steps.x) == 2 ? 0.5F : 1) * (std::abs(steps.y) == 2 ? 0.5F : 1));
    });
  }

  /// Gives each visible point the marks of all within 2 texels of it.
  std::vector<uint8_t> widened(const std::vector<uint8_t>& marks) const;

 private:
  static constexpr uint32_t none = UINT32_MAX;

  template <typename Visit>
  void forEachWithin2(ivec2 centre, int step, const Visit& visit) const {
    const ivec2 first = -glm::min(centre / step, 2);
    const ivec2 last = glm::min((size_ - 1 - centre) / step, 2);
    for (int y = first.y; y <= last.y; ++y) {
      for (int x = first.x; x <= last.x; ++x) {
        if (const uint32_t index = indices_[offsetOf(centre + ivec2(x, y) * step)]; index != none)
          visit(index, ivec2(x, y));
      }
    }
  }

  ivec2 size_;
  std::vector<VisiblePoint> points_;
  /// For each texel, the index of its visible point, or `none`.
  std::vector<uint32_t> indices_;
};

}  // namespace headlight
