#pragma once

#include <map>

#include "core/render/software/triangle_culler.h"
#include "core/render/surface/draw_list.h"

namespace headlight {

/// Draws only those triangles of a large part that pass a TriangleCuller, for a software driver. It hands
/// over just their vertices, a few thousand at a time, so the driver never holds a copy of the mesh.
class CulledDraw {
 public:
  /// Call it for each new window. With shifts (see Sampling), one culling serves a pass for each of them.
  void begin(const dmat4& viewToClip, std::span<const dvec2> shifts);
  void setPass(size_t pass) { pass_ = pass; }

  /// Draws into the bound target with the program in use. False if culling would not pay or is not safe, and
  /// nothing was drawn.
  bool draw(const DrawItem& item);

 private:
  const std::vector<uint8_t>* hitsOf(const DrawItem& item);

  dmat4 viewToClip_{1};
  std::vector<dvec2> shifts_;
  size_t pass_ = 0;
  TriangleCuller culler_;
  /// What the culler has projected. The parts of one mesh share it.
  const Draw* projected_ = nullptr;
  std::map<std::pair<const Draw*, size_t>, std::vector<uint8_t>> hits_;
};

}  // namespace headlight
