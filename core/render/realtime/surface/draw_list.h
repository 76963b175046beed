#pragma once

#include "core/render/view.h"

namespace headlight {

enum class Culling { None, Backs, Fronts };

/// One primitive of one mesh, ready to draw.
struct DrawItem {
  const Draw* draw;
  size_t primitiveIndex;
  dmat4 meshToView;
  bool isMirrored;
  Culling culling;
  /// How many surfaces in its own plane it is drawn over.
  int decalRank = 0;

  bool isStroke() const { return primitive().topology != Topology::Triangles; }
  bool isGlass() const { return surface().isGlass() && !isStroke(); }
  const Mesh& mesh() const { return *draw->mesh; }
  const Primitive& primitive() const { return mesh().primitives[primitiveIndex]; }
  const Surface& surface() const { return draw->surfaceOf(primitive()); }

  /// Points and lines have no faces to be flat, and cannot be lit without normals.
  const ShadingModel* model() const;
  /// Whether one program with one set of values and textures can shade both items.
  bool shadesLike(const DrawItem& other) const;
  /// Returns a point's or a line's width in pixels. It grows with the picture, and as points get fewer.
  double strokeWidth(const Frame& frame) const;
};

/// A frame's items, which point into that frame.
struct DrawList {
  std::vector<DrawItem> opaque;
  /// Glass counts as translucent.
  std::vector<DrawItem> translucent;

  bool hasGlass() const {
    return std::any_of(translucent.begin(), translucent.end(), std::mem_fn(&DrawItem::isGlass));
  }
};

/// Shadows draw both sides, since a face that is hidden from behind still blocks the light.
enum class Sides { AsMaterialsSay, Both };

DrawList makeDrawList(const Frame& frame, const View& view, Sides sides = Sides::AsMaterialsSay);

}  // namespace headlight
