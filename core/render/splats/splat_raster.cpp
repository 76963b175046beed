#include "core/render/splats/splat_raster.h"

#include <bit>
#include <numeric>

#include "core/base/limits.h"
#include "core/base/parallel.h"

namespace headlight {
namespace {

constexpr int tileSide = SplatTile::side;

/// A whole number that sorts as the float does.
uint32_t sortKeyOf(float depth) {
  const auto bits = std::bit_cast<uint32_t>(depth);
  return (bits >> 31) != 0 ? ~bits : bits | 1U << 31;
}

/// A radix sort, which keeps the order of items that have the same key.
template <typename Item>
void sortByKey(std::vector<std::pair<uint32_t, Item>>& items) {
  constexpr int digitBits = 11;
  std::vector<std::pair<uint32_t, Item>> sorted(items.size());
  for (int shift = 0; shift < 32; shift += digitBits) {
    const auto digitOf = [shift](const auto& item) { return item.first >> shift & ((1U << digitBits) - 1); };
    std::array<uint32_t, 1 << digitBits> starts{};
    for (const auto& item : items) ++starts[digitOf(item)];
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), 0U);
    for (const auto& item : items) sorted[starts[digitOf(item)]++] = item;
    items.swap(sorted);
  }
}

}  // namespace

SplatRaster::SplatRaster(const Frame& frame, const View& view)
    : size_(view.lens().size), bands_(static_cast<size_t>((size_.y + tileSide - 1) / tileSide)) {
  size_t count = 0;
  for (const Draw& draw : frame.draws)
    starts_.push_back(std::exchange(count, count + draw.mesh->splatCount()));
  if (count > limits::splats)
    throw InputError({}, "the scene has {} splats, past the limit of {}; leave some out", count,
                     limits::splats);
  splats_ = std::make_unique_for_overwrite<ScreenSplat[]>(count);  // NOLINT(modernize-avoid-c-arrays)
  for (size_t i = 0; i < frame.draws.size(); ++i) {
    if (frame.draws[i].mesh->gaussians)
      projectSplats(frame.draws[i], view, frame.oversampling, &splats_[starts_[i]]);
  }
  sortIntoBands(count);
}

void SplatRaster::sortIntoBands(size_t count) {
  std::vector<std::vector<std::pair<uint32_t, Entry>>> keyed(bands_.size());
  for (uint32_t i = 0; i < count; ++i) {
    const ScreenSplat& splat = splats_[i];
    if (splat.first.x > splat.last.x || splat.first.y > splat.last.y) continue;
    const Entry entry{i, static_cast<uint16_t>(splat.first.x / tileSide),
                      static_cast<uint16_t>(splat.last.x / tileSide)};
    for (int band = splat.first.y / tileSide; band <= splat.last.y / tileSide; ++band)
      keyed[static_cast<size_t>(band)].emplace_back(sortKeyOf(splat.depth), entry);
  }
  parallelFor(bands_.size(), [&](size_t i) {
    auto items = std::move(keyed[i]);
    if (items.empty()) return;
    sortByKey(items);
    Band& band = bands_[i];
    band.entries.reserve(items.size());
    for (const auto& [key, entry] : items) {
      band.entries.push_back(entry);
      band.firstColumn = std::min<int>(band.firstColumn, entry.firstColumn);
      band.lastColumn = std::max<int>(band.lastColumn, entry.lastColumn);
    }
  });
}

std::vector<SplatRaster::Area> SplatRaster::areasIn(ivec2 corner, ivec2 size) const {
  const ivec2 end = glm::min(corner + size, size_);
  std::vector<Area> areas;
  for (int row = corner.y / tileSide; row * tileSide < end.y; ++row) {
    const Band& band = bands_[static_cast<size_t>(row)];
    for (int column = std::max(corner.x / tileSide, band.firstColumn);
         column <= band.lastColumn && column * tileSide < end.x; ++column) {
      const ivec2 own = ivec2(column, row) * tileSide;
      areas.push_back({own, glm::max(own, corner), glm::min(own + tileSide, end)});
    }
  }
  return areas;
}

void SplatRaster::draw(const Area& area, const SplatTile::Slab* slab, SplatTile& tile) const {
  tile.start(area.corner, area.end - area.corner, slab);
  const ivec2 place = area.corner / tileSide;
  std::span<const Entry> rest = bands_[static_cast<size_t>(place.y)].entries;
  // Splats go a few at a time, so that they are fetched side by side, and a full tile stops early.
  std::array<uint32_t, 64> next{};
  while (!rest.empty() && !tile.isFull()) {
    size_t count = 0;
    for (; count < next.size() && !rest.empty(); rest = rest.subspan(1)) {
      next[count] = rest[0].splat;
      count += static_cast<size_t>(rest[0].firstColumn <= place.x) &
               static_cast<size_t>(place.x <= rest[0].lastColumn);
    }
    for (size_t i = 0; i < count; ++i) {
      __builtin_prefetch(&splats_[next[i]].centre);
      __builtin_prefetch(&splats_[next[i]].last);
    }
    tile.add(splats_.get(), {next.data(), count});
  }
}

void SplatRaster::drawAll(ivec2 corner, ivec2 size,
                          const std::function<void(const Area&, const SplatTile&)>& take) const {
  const std::vector<Area> areas = areasIn(corner, size);
  parallelFor(areas.size(), [&](size_t i) {
    SplatTile tile;
    draw(areas[i], nullptr, tile);
    take(areas[i], tile);
  });
}

std::vector<float> SplatRaster::medianDepths() const {
  std::vector<float> depths(areaOf(size_), INFINITY);
  drawAll(ivec2(0), size_, [&](const Area& area, const SplatTile& tile) {
    area.forEachPixel([&](ivec2 at, size_t inTile) {
      if (tile.medianAt(inTile) >= 0) depths[indexIn(size_, at)] = depthOf(tile.medianAt(inTile));
    });
  });
  return depths;
}

std::pair<size_t, size_t> SplatRaster::sourceOf(int32_t splat) const {
  const auto index = static_cast<size_t>(splat);
  const auto start = std::upper_bound(starts_.begin(), starts_.end(), index) - 1;
  return {start - starts_.begin(), index - *start};
}

}  // namespace headlight
