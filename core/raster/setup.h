#pragma once

#include "core/raster/assembly.h"
#include "core/raster/window_triangles.h"

namespace headlight::raster {

/// Triangle set-up: takes up to `lanes` triangles at once through clipping and culling to the window.
template <int lanes>
class TriangleSetup {
 public:
  bool isFull() const { return count_ == lanes; }

  /// `tag` is the caller's name for the triangle, which flush() hands back.
  void add(const Item& item, size_t triangle, uint32_t tag) {
    add(assemble(item, triangle).clip, item.culled, tag);
  }

  /// Calls `visit(triangles, drawn, tags)`, where `drawn` has a bit for each lane that counts. The triangles
  /// come in the order in which they were added, and a clipped one in pieces. Then there is room for more.
  template <typename Visit>
  void flush(const Viewport& viewport, const Visit& visit) {
    const unsigned used = (1U << count_) - 1;
    const ClipTriangles<lanes> clip = inLanes();
    const FrustumTest test = testFrustum<lanes>(clip, viewport);
    unsigned whole = used & test.inside;
    forEachBit(used & ~test.inside & ~test.outside, [&](int lane) {
      const unsigned earlier = (1U << lane) - 1;
      visitUnculled(clip, whole & earlier, viewport, visit);
      whole &= ~earlier;
      visitPieces(static_cast<size_t>(lane), viewport, visit);
    });
    visitUnculled(clip, whole, viewport, visit);
    count_ = 0;
  }

 private:
  void add(const std::array<Float4, 3>& clip, Winding culled, uint32_t tag) {
    corners_[0][count_] = clip[0];
    corners_[1][count_] = clip[1];
    corners_[2][count_] = clip[2];
    culled_[count_] = culled;
    tags_[count_++] = tag;
  }

  ClipTriangles<lanes> inLanes() const {
    return {transposed<lanes>(corners_[0].data()), transposed<lanes>(corners_[1].data()),
            transposed<lanes>(corners_[2].data())};
  }

  template <typename Visit>
  void visitUnculled(const ClipTriangles<lanes>& clip, unsigned wanted, const Viewport& viewport,
                     const Visit& visit) const {
    if (wanted == 0) return;
    const WindowTriangles<lanes> triangles(clip, viewport);
    Ints<lanes> culled;
    loadLanes(culled, culled_.data());
    wanted &= bitsOf((triangles.winding != 0) & (triangles.winding != culled));
    if (wanted != 0) visit(triangles, wanted, tags_.data());
  }

  template <typename Visit>
  void visitPieces(size_t lane, const Viewport& viewport, const Visit& visit) const {
    Polygon polygon;
    clipToFrustum({corners_[0][lane], corners_[1][lane], corners_[2][lane]}, viewport, polygon);
    for (size_t next = 2; next < polygon.count;) {
      TriangleSetup pieces;
      for (; next < polygon.count && !pieces.isFull(); ++next)
        pieces.add({polygon.corners[0], polygon.corners[next - 1], polygon.corners[next]}, culled_[lane],
                   tags_[lane]);
      pieces.visitUnculled(pieces.inLanes(), (1U << pieces.count_) - 1, viewport, visit);
    }
  }

  std::array<std::array<Float4, lanes>, 3> corners_{};
  std::array<Winding, lanes> culled_{};
  std::array<uint32_t, lanes> tags_{};
  size_t count_ = 0;
};

}  // namespace headlight::raster
