#include "core/raster/binning.h"

#include "core/base/parallel.h"
#include "core/raster/edges.h"
#include "core/raster/setup.h"

namespace headlight::raster {
namespace {

using TileLists = std::vector<std::vector<BinnedTriangle>>;

template <int lanes>
bool mayTouchTile(const WindowTriangles<lanes>& triangles, int lane, ivec2 tile, const Viewport& viewport) {
  const ivec2 corner = tile * tileSide;
  const EdgeFunctions<lanes> edges(triangles, Ints<lanes>{} + corner.x, Ints<lanes>{} + corner.y, viewport);
  const int steps = tileSide * viewport.stepsPerPixel();
  return (edges.mostWithin(0, steps) | edges.mostWithin(1, steps) | edges.mostWithin(2, steps))[lane] >= 0;
}

void addOnce(BinnedTriangle entry, std::vector<BinnedTriangle>& list) {
  // The pieces of a clipped triangle follow each other.
  if (list.empty() || list.back().triangle != entry.triangle || list.back().item != entry.item)
    list.push_back(entry);
}

template <int lanes>
void binTriangles(const Item item, size_t number, size_t first, size_t end, const Viewport viewport,
                  TileLists& lists) {
  const int columns = viewport.tiles().x;
  const auto addToTiles = [&](const WindowTriangles<lanes>& triangles, unsigned drawn,
                              const uint32_t* numbers) {
    const PixelRange<lanes> across = triangles.x.pixels(viewport);
    const PixelRange<lanes> down = triangles.y.pixels(viewport);
    const PixelRange<lanes> x{across.first >> tileBits, across.last >> tileBits};
    const PixelRange<lanes> y{down.first >> tileBits, down.last >> tileBits};
    const Ints<lanes> firstTile = y.first * columns + x.first;
    const unsigned inOneTile = bitsOf((x.first == x.last) & (y.first == y.last));
    forEachBit(drawn & triangles.mayCoverSample(viewport), [&](int lane) {
      const BinnedTriangle entry{numbers[lane], static_cast<uint32_t>(number) & INT32_MAX,
                                 triangles.winding[lane] > 0};
      if ((inOneTile >> lane & 1) != 0) return addOnce(entry, lists.data()[firstTile[lane]]);
      const bool isSlanted = x.last[lane] > x.first[lane] && y.last[lane] > y.first[lane];
      for (int row = y.first[lane]; row <= y.last[lane]; ++row) {
        for (int column = x.first[lane]; column <= x.last[lane]; ++column) {
          if (!isSlanted || mayTouchTile(triangles, lane, {column, row}, viewport))
            addOnce(entry, lists.data()[row * columns + column]);
        }
      }
    });
  };
  TriangleSetup<lanes> setup;
  for (size_t next = first; next < end; setup.flush(viewport, addToTiles)) {
    for (; next < end && !setup.isFull(); ++next) setup.add(item, next, static_cast<uint32_t>(next));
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
    lists.resize(areaOf(tiles_));
    for (std::vector<BinnedTriangle>& list : lists) list.clear();
    const size_t first = total * run / runs_.size();
    const size_t end = total * (run + 1) / runs_.size();
    const auto after = std::upper_bound(starts.begin(), starts.end(), first);
    vectorised([&]<int lanes> {
      for (auto i = static_cast<size_t>(after - starts.begin()) - 1; starts[i] < end; ++i) {
        binTriangles<lanes>(items[i], i, std::max(first, starts[i]) - starts[i],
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
  const size_t tile = indexIn(tiles_, corner / tileSide);
  triangles.clear();
  for (const TileLists& lists : runs_)
    triangles.insert(triangles.end(), lists[tile].begin(), lists[tile].end());
}

}  // namespace headlight::raster
