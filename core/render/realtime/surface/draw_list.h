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
  /// Whether one program with one set of values and textures does for both.
  bool shadesLike(const DrawItem& other) const;
  /// Of a point or a line, in pixels. It grows with the picture, and points are larger the fewer they are.
  double strokeWidth(const Frame& frame) const;
};

/// The items point into the frame.
struct DrawList {
  std::vector<DrawItem> opaque;
  /// Glass is among these.
  std::vector<DrawItem> translucent;

  bool hasGlass() const {
    return std::any_of(translucent.begin(), translucent.end(), std::mem_fn(&DrawItem::isGlass));
  }
};

/// A face that is hidden from behind still blocks the light.
enum class Sides { AsMaterialsSay, Both };

DrawList makeDrawList(const Frame& frame, const View& view, Sides sides = Sides::AsMaterialsSay);

}  // namespace headlight
