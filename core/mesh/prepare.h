#pragma once

#include "core/base/log.h"
#include "core/mesh/mesh.h"

namespace headlight {

enum class NormalSource { Auto, Smooth, Faceted };

struct PrepareOptions {
  NormalSource normals = NormalSource::Auto;
  std::optional<double> creaseDegrees;
  /// The scene hides back faces, so which side is the front must stay as the file has it.
  bool keepWinding = false;

  /// Any two options that differ give different keys.
  std::string asKey() const {
    return fmt::format("{} {} {}", static_cast<int>(normals), creaseDegrees.value_or(-1), keepWinding);
  }
};

/// Makes a mesh as a reader left it fit to draw: no unused vertices, a unit normal at every corner of a
/// triangle, sensible winding, known bounds and enclosure. For `isExact`, see Model. Throws InputError if a
/// position is not finite.
void prepareMesh(Mesh& mesh, const PrepareOptions& options, bool isExact, const Location& where, Log& log);

}  // namespace headlight
