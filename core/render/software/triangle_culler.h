#pragma once

#include "core/mesh/mesh.h"

namespace headlight {

/// Where a mesh lands in a target, and where that target takes its samples.
struct CullingView {
  dmat4 meshToView{1};
  dmat4 viewToClip{1};
  ivec2 size{1};
  /// Up to 8, within a pixel, from its corner.
  std::vector<vec2> samples = {vec2(0.5)};
  /// The driver rounds a vertex to the nearest multiple of this, in pixels.
  double snap = 1.0 / 256;
};

/// Finds the triangles that may cover a sample. A software rasteriser spends as long on one that covers none
/// as this does on dozens. It errs towards keeping, by more than the driver's rounding can come to, so
/// that the picture stays the same to the byte.
class TriangleCuller {
 public:
  /// False if it cannot be sure enough, as with the camera inside the mesh's box, or a great zoom.
  bool project(const Mesh& mesh, const CullingView& view);

  /// For each triangle, a bit for each of the view's samples that it may cover in some pixel; zeros follow,
  /// up to a multiple of 8 bytes. `hiddenTurn` is 1 to drop counter-clockwise triangles, −1 for clockwise
  /// ones, and 0 for neither.
  std::vector<uint8_t> cull(std::span<const uint32_t> triangles, float hiddenTurn) const;

 private:
  void cullRange(std::span<const uint32_t> triangles, float hiddenTurn, uint8_t* hits) const;

  CullingView view_;
  /// How far a vertex may be from where the driver puts it, in pixels.
  float slack_ = 0;
  std::vector<vec2> points_;
};

}  // namespace headlight
