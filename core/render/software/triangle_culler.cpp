#include "core/render/software/triangle_culler.h"

#include <array>

#include "core/base/parallel.h"
#include "core/base/vectorised.h"

namespace headlight {
namespace {

dmat4 magnitudes(const dmat4& m) {
  return {glm::abs(m[0]), glm::abs(m[1]), glm::abs(m[2]), glm::abs(m[3])};
}

float crossOf(const vec2& a, const vec2& b) {
  return a.x * b.y - a.y * b.x;
}

float least(float a, float b, float c) {
  const float ab = a < b ? a : b;
  return ab < c ? ab : c;
}

float taxicabLength(const vec2& v) {
  return std::abs(v.x) + std::abs(v.y);
}

/// Triangles, with each coordinate in a row of its own, as vector instructions want them.
struct TriangleBlock {
  static constexpr size_t capacity = 64;

  std::array<std::array<float, capacity>, 6> rows{};
  std::array<uint32_t, capacity> hits{};
};

/// One edge's function over a grid of samples: not negative for those that the slack may put inside it.
struct EdgeTest {
  EdgeTest(const vec2& from, const vec2& to, float turn, float slack)
      : step(vec2(from.y - to.y, to.x - from.x) * turn),
        atOrigin(crossOf(from, to) * turn + taxicabLength(step) * slack) {}

  float at(int x, int y) const {
    return atOrigin + step.x * static_cast<float>(x) + step.y * static_cast<float>(y);
  }

  vec2 step;
  float atOrigin;
};

/// Tries the first 3 × 3 samples of one kind in each triangle's box. A larger triangle seldom misses them
/// all.
HEADLIGHT_VECTORISED void judge(TriangleBlock& block, const vec2 offset, uint32_t bit, const vec2 size,
                                float slack) {
  constexpr int reach = 3;
  for (size_t i = 0; i < TriangleBlock::capacity; ++i) {
    const vec2 a(block.rows[0][i], block.rows[1][i]);
    const vec2 b(block.rows[2][i], block.rows[3][i]);
    const vec2 c(block.rows[4][i], block.rows[5][i]);
    const vec2 low = vec2(least(a.x, b.x, c.x), least(a.y, b.y, c.y)) - slack;
    const vec2 high = slack - vec2(least(-a.x, -b.x, -c.x), least(-a.y, -b.y, -c.y));
    const vec2 first = vec2(ivec2(low - offset + 1.0F)) + offset;
    const float turn = std::copysign(1.0F, crossOf(b - a, c - a));
    const EdgeTest ab(a - first, b - first, turn, slack);
    const EdgeTest bc(b - first, c - first, turn, slack);
    const EdgeTest ca(c - first, a - first, turn, slack);
    float best = std::max(high.x - first.x, high.y - first.y) - reach;
#pragma GCC unroll 9
    for (int sample = 0; sample < reach * reach; ++sample) {
      const int x = sample % reach;
      const int y = sample / reach;
      best = std::max(best, least(ab.at(x, y), bc.at(x, y), ca.at(x, y)));
    }
    const float inTarget = least(high.x, high.y, std::min(size.x - low.x, size.y - low.y));
    block.hits[i] |= std::min(best, inTarget) >= 0 ? bit : 0;
  }
}

}  // namespace

bool TriangleCuller::project(const Mesh& mesh, const CullingView& view) {
  const dmat4 viewToPixels =
      scaling(dvec3(dvec2(view.size) / 2.0, 1)) * translation({1, 1, 0}) * view.viewToClip;
  const dmat4 toPixels = viewToPixels * view.meshToView;
  double leastW = HUGE_VAL;
  for (int i = 0; i < 8; ++i) leastW = std::min(leastW, (toPixels * dvec4(mesh.bounds.corner(i), 1)).w);
  // A sum of floats is off by a few roundings of its largest terms, both here and in the driver.
  const dvec4 terms = magnitudes(viewToPixels) * magnitudes(view.meshToView) *
                      dvec4(glm::max(-mesh.bounds.min, mesh.bounds.max), 1);
  const double rounding = 0x1p-21 * (largest(dvec2(terms)) + largest(view.size) * terms.w) / leastW;
  if (!(leastW > 0 && rounding < 0.05)) return false;

  view_ = view;
  slack_ = static_cast<float>(view.snap / 2 + rounding);
  points_.resize(mesh.positions.size());
  const mat4 rows(glm::transpose(toPixels));
  parallelRanges(points_.size(), [&, rows](size_t first, size_t end) {
    for (size_t i = first; i < end; ++i) {
      const vec4 p(mesh.positions[i], 1);
      points_[i] = vec2(glm::dot(rows[0], p), glm::dot(rows[1], p)) / glm::dot(rows[3], p);
    }
  });
  return true;
}

std::vector<uint8_t> TriangleCuller::cull(std::span<const uint32_t> triangles, float hiddenTurn) const {
  std::vector<uint8_t> hits((triangles.size() / 3 + 7) / 8 * 8);
  parallelRanges(triangles.size() / 3, [&](size_t first, size_t end) {
    cullRange(triangles.subspan(first * 3, (end - first) * 3), hiddenTurn, hits.data() + first);
  });
  return hits;
}

void TriangleCuller::cullRange(std::span<const uint32_t> triangles, float hiddenTurn, uint8_t* hits) const {
  TriangleBlock block;
  std::array<size_t, TriangleBlock::capacity> numbers{};
  const vec2* points = points_.data();
  // Rounding may turn a sliver over; this is how much it can add to twice the area for each unit of the
  // edges.
  const float doubt = 2 * slack_;
  for (size_t next = 0; next < triangles.size();) {
    size_t count = 0;
    for (; next < triangles.size() && count < TriangleBlock::capacity; next += 3) {
      const uint32_t* corners = &triangles[next];
      const std::array<vec2, 3> p = {points[corners[0]], points[corners[1]], points[corners[2]]};
      const vec2 ab = p[1] - p[0];
      const vec2 ac = p[2] - p[0];
      if (crossOf(ab, ac) * hiddenTurn > doubt * (taxicabLength(ab) + taxicabLength(ac) + 2 * doubt))
        continue;
#pragma GCC unroll 6
      for (size_t row = 0; row < 6; ++row) block.rows[row][count] = p[row / 2][static_cast<int>(row % 2)];
      numbers[count++] = next / 3;
    }
    block.hits.fill(0);
    for (size_t i = 0; i < view_.samples.size(); ++i)
      judge(block, view_.samples[i], 1U << i, vec2(view_.size), slack_);
    for (size_t i = 0; i < count; ++i) hits[numbers[i]] = static_cast<uint8_t>(block.hits[i]);
  }
}

}  // namespace headlight
