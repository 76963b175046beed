#include "core/render/realtime/effects/outline.h"

namespace headlight {
namespace {

/// Whether a line runs between the sample at `a` and the one `step` further on. Their outer neighbours must
/// exist.
bool isEdge(const ShapeSample* a, ptrdiff_t step, float sampleSize) {
  const ShapeSample* b = a + step;
  if (a->object() != b->object()) return true;
  if (a->isEmpty()) return false;
  // A crease turns all at once, which tells it from a tight curve.
  const float turn = 1 - glm::dot(a->normal(), b->normal());
  const auto turnTo = [](const ShapeSample* from, const ShapeSample* to) {
    return to->isEmpty() ? 0 : 1 - glm::dot(from->normal(), to->normal());
  };
  constexpr float leastTurn = 0.13F;  // 30°
  if (turn > leastTurn && turn > 4 * std::min(turnTo(a, a - step), turnTo(b, b + step))) return true;
  // A slope, however steep, goes on to either side; a step does not.
  const auto slopeTo = [](const ShapeSample* from, const ShapeSample* to) {
    return to->isEmpty() ? 0 : std::abs(from->depth - to->depth);
  };
  return std::abs(a->depth - b->depth) >
         3 * std::max(slopeTo(a, a - step), slopeTo(b, b + step)) + 4 * sampleSize;
}

}  // namespace

Outline::Outline(const Frame& frame, const View& view, const DrawList& list, SurfacePainter& painter,
                 ShapePass& geometry, const SplatRaster* splats)
    : size_(frame.settings.size),
      radius_(static_cast<float>(frame.settings.effects.outline / 2)),
      isSmooth_(frame.settings.samples > 1),
      coverage_(areaOf(size_)),
      splatDepths_(splats != nullptr ? splats->medianDepths() : std::vector<float>()) {
  constexpr int border = 2;  // isEdge looks at this many neighbours.
  const int scale = isSmooth_ ? 2 : 1;
  const ivec2 tile = glm::min(size_, 1024);
  const ivec2 drawn = tile * scale + 2 * border;
  const auto sampleSize = static_cast<float>(1 / view.lens().focalLength.y / scale);
  painter.begin(frame, view, Output::Shape);
  const ivec2 tiles = (size_ + tile - 1) / tile;
  for (int i = 0; i < tiles.x * tiles.y; ++i) {
    const dvec2 corner = dvec2(ivec2(i % tiles.x, i / tiles.x) * tile) - static_cast<double>(border) / scale;
    geometry.draw(list, {corner, dvec2(drawn) / static_cast<double>(scale)}, drawn, painter);
    const ShapeSample* samples = geometry.read().data();
    for (int y = border; y < drawn.y - border; ++y) {
      for (int x = border; x < drawn.x - border; ++x) {
        const ShapeSample* here = samples + static_cast<ptrdiff_t>(y) * drawn.x + x;
        const float size = sampleSize * (view.lens().isOrthographic ? 1 : here->depth);
        if (isEdge(here, 1, size))
          addDot(corner + dvec2(x + 1, y + 0.5) / static_cast<double>(scale), *here, here[1]);
        if (isEdge(here, drawn.x, size))
          addDot(corner + dvec2(x + 0.5, y + 1) / static_cast<double>(scale), *here, here[drawn.x]);
      }
    }
  }
}

void Outline::addDot(vec2 centre, const ShapeSample& a, const ShapeSample& b) {
  if (!splatDepths_.empty()) {
    const float depth = a.isEmpty() ? b.depth : b.isEmpty() ? a.depth : std::min(a.depth, b.depth);
    if (splatDepths_[indexIn(size_, glm::clamp(ivec2(centre), ivec2(0), size_ - 1))] < depth) return;
  }
  // Without anti-aliasing, a dot on the border of two pixels has to choose.
  if (!isSmooth_) centre += 0.01F;
  const ivec2 first = glm::max(ivec2(glm::floor(centre - radius_)), 0);
  const ivec2 last = glm::min(ivec2(glm::floor(centre + radius_)), size_ - 1);
  for (int y = first.y; y <= last.y; ++y) {
    uint8_t* row = coverage_.data() + static_cast<ptrdiff_t>(y) * size_.x;
    for (int x = first.x; x <= last.x; ++x) {
      const float share = std::clamp(radius_ + 0.5F - glm::distance(vec2(x, y) + 0.5F, centre), 0.0F,
                                     std::min(1.0F, 2 * radius_));
      row[x] = std::max(row[x], static_cast<uint8_t>(255 * (isSmooth_ ? share : std::round(share))));
    }
  }
}

void Outline::layOver(FilmTile& film) const {
  const auto& [corner, size] = film.area();
  for (ivec2 at = corner; at.y < corner.y + size.y; ++at.y) {
    const uint8_t* row = &coverage_[indexIn(size_, {0, at.y})];
    for (at.x = corner.x; at.x < corner.x + size.x; ++at.x) {
      if (row[at.x] != 0) film.layOver(at, {0, 0, 0, static_cast<float>(row[at.x]) / 255});
    }
  }
}

}  // namespace headlight
