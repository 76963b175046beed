#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/model/material.h"

// What varies over a surface, such as a texture, is summed up as its mean near each node of a coarse grid.
// That does not depend on the triangles, and does not care which side of the model it is on.
namespace headlight {

/// The faces that one texture, or one set of values on the vertices, lies on.
struct Coat {
  std::shared_ptr<const Mesh> mesh;
  const Primitive* primitive = nullptr;
  /// Takes the mesh's stored positions to the world.
  dmat4 toWorld{1};
  /// Without an image, `values` has one for each vertex, in which 1 counts as 255 levels.
  Texture map;
  std::shared_ptr<const std::vector<vec4>> values;
  /// How many of the four channels count. One stands for the map's own channel.
  int channels = 4;
};

struct PaintGrid {
  /// The model's longest side spans this many cells. The grid reaches one more beyond each end.
  static constexpr int cells = 24;
  static constexpr int side = cells + 3;
  static constexpr int nodes = side * side * side;

  Bounds bounds;

  double cellSize() const { return largest(bounds.size()) / cells; }
  dvec3 origin() const { return bounds.min - cellSize(); }
  dvec3 placeOf(int node) const {
    return origin() + cellSize() * dvec3(node % side, node / side % side, node / side / side);
  }
};

struct Paint {
  struct Node {
    /// The mean near the node, in levels of 255.
    vec4 mean{0};
    /// The area of the surface round the node, counted in faces of a cell.
    float weight = 0;
    /// This is the nearest node of some point of the surface. Other nodes add nothing to a record.
    bool isOnSurface = true;
  };

  int channels = 0;
  std::map<int, Node> nodes;
};

Paint paintOf(const std::vector<Coat>& coats, const PaintGrid& grid);

struct PaintChange {
  double levels = 0;
  dvec3 place{0};
};

/// The largest change. `shift` is how far the surface may have moved, and what that explains does not count.
PaintChange paintChange(const Paint& before, const Paint& now, const PaintGrid& grid, double shift);

}  // namespace headlight
