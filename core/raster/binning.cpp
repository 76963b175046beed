#include "core/raster/binning.h"

#include "core/base/parallel.h"
#include "core/raster/edges.h"

namespace headlight::raster {
namespace {

using TileLists = std::vector<std::vector<BinnedTriangle>>;

void addToTiles(const WindowTriangle& found, BinnedTriangle entry, const Viewport& viewport,
                TileLists& lists) {
  const PixelBox box = found.box(viewport);
  const ivec2 first = box.first / tileSide;
  const ivec2 last = box.last / tileSide;
  const bool isSlanted = last.x > first.x && last.y > first.y;
  const int columns = viewport.tiles().x;
  for (int y = first.y; y <= last.y; ++y) {
    for (int x = first.x; x <= last.x; ++x) {
      if (isSlanted &&
          anyLane(EdgeFunctions(found, ivec2(x, y) * tileSide, viewport).mostWithin(ivec2(tileSide)) < 0))
        continue;
      std::vector<BinnedTriangle>& list = lists.data()[y * columns + x];
      // The pieces of a clipped triangle are listed once.
      if (list.empty() || list.back().triangle != entry.triangle || list.back().item != entry.item)
        list.push_back(entry);
    }
  }
}

void binTriangles(const Item item, size_t number, size_t first, size_t end, const Viewport viewport,
                  TileLists& lists) {
  for (size_t triangle = first; triangle < end; ++triangle) {
    forEachWindowTriangle(item, triangle, viewport, [&](const WindowTriangle& found) {
      if (!found.mayCoverSample(viewport)) return;
      addToTiles(
          found,
          {static_cast<uint32_t>(triangle), static_cast<uint32_t>(number) & INT32_MAX, found.doubleArea > 0},
          viewport, lists);
    });
  }
}

}  // namespace

void Bins::fill(std::span<const Item> items, const Viewport& viewport) {
  // Triangles are counted through all items, so that one huge mesh is shared out as well as many small ones.
  std::vector<size_t> starts = {0};
  for (const Item& item : items) starts.push_back(starts.back() + item.triangleCount());
  const size_t total = starts.back();
  runs_.resize(std::clamp<size_t>(total / 8192, 1, 4 * static_cast<size_t>(usableCores())));
  tiles_ = viewport.tiles();
  parallelFor(runs_.size(), [&](size_t run) {
    TileLists& lists = runs_[run];
    lists.resize(static_cast<size_t>(tiles_.x) * static_cast<size_t>(tiles_.y));
    for (std::vector<BinnedTriangle>& list : lists) list.clear();
    const size_t first = total * run / runs_.size();
    const size_t end = total * (run + 1) / runs_.size();
    const auto after = std::upper_bound(starts.begin(), starts.end(), first);
    vectorised([&]<int> {
      for (auto i = static_cast<size_t>(after - starts.begin()) - 1; starts[i] < end; ++i) {
        binTriangles(items[i], i, std::max(first, starts[i]) - starts[i],
                     std::min(end, starts[i + 1]) - starts[i], viewport, lists);
      }
    });
  });
}

std::vector<ivec2> Bins::cornersOfUsedTiles() const {
  std::vector<ivec2> corners;
  for (int tile = 0; tile < tiles_.x * tiles_.y; ++tile) {
    const auto hasAny = [&](const TileLists& lists) { return !lists[static_cast<size_t>(tile)].empty(); };
    if (std::any_of(runs_.begin(), runs_.end(), hasAny))
      corners.push_back(ivec2(tile % tiles_.x, tile / tiles_.x) * tileSide);
  }
  return corners;
}

void Bins::collect(ivec2 corner, std::vector<BinnedTriangle>& triangles) const {
  const int number = corner.y / tileSide * tiles_.x + corner.x / tileSide;
  const auto tile = static_cast<size_t>(number);
  triangles.clear();
  for (const TileLists& lists : runs_)
    triangles.insert(triangles.end(), lists[tile].begin(), lists[tile].end());
}

}  // namespace headlight::raster
