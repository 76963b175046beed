#pragma once

#include <array>

#include "core/mesh/mesh.h"

namespace headlight {

struct Face {
  /// The normal is zero for a triangle with no area.
  vec3 normal{0};
  /// Each weight is the face's area times the angle at that corner.
  std::array<float, 3> weights{};
};

/// Measures triangles a few dozen at a time, each value in a row of its own, as vector instructions want
/// them.
class FaceBlock {
 public:
  static constexpr size_t capacity = 64;

  explicit FaceBlock(const Mesh& mesh);

  size_t size() const { return size_; }
  void clear() { size_ = 0; }
  void add(const uint32_t* corners) {
#pragma GCC unroll 9
    for (size_t i = 0; i < 9; ++i) rows_[i][size_] = positions_[corners[i / 3]][static_cast<int>(i % 3)];
    ++size_;
  }

  /// Turns the triangles that were added into faces.
  void measure();
  Face operator[](size_t i) const {
    return {{rows_[0][i], rows_[1][i], rows_[2][i]}, {rows_[3][i], rows_[4][i], rows_[5][i]}};
  }

  using Rows = std::array<std::array<float, capacity>, 9>;

 private:
  const vec3* positions_;
  float scale_;
  size_t size_ = 0;
  Rows rows_{};
};

/// Measures one triangle as a FaceBlock would.
Face measureFace(const Mesh& mesh, const uint32_t* corners);

}  // namespace headlight
