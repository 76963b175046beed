#pragma once

#include "core/formats/3mf/solid.h"
#include "core/formats/formats.h"

// Negative volumes and boolean shapes. The converter csg.py finds what is left of each face, and the paint,
// textures and shading of the uncut faces are then laid on that.
namespace headlight::three_mf {

/// The walls that a negative volume leaves are of the solid's material. The others bring their own look.
enum class Operation { Negative, Difference, Intersection };

struct Operand {
  std::shared_ptr<const Solid> solid;
  /// Takes the operand to the coordinates of the solid that it cuts.
  dmat4 transform{1};
  Operation operation = Operation::Negative;

  /// False if it surely leaves that solid as it is.
  bool mayChange(const Solid& other) const;
};

struct Shape {
  std::shared_ptr<const Solid> solid;
  std::vector<Operand> cuts;
  /// The name of the object that has the cuts.
  std::string name;
};

/// One run of the converter makes all cuts. A shape that cannot be cut stays whole, which is logged as a
/// loss.
std::vector<Mesh> meshesOf(std::span<const Shape> shapes, const ModelSource& source);

}  // namespace headlight::three_mf
