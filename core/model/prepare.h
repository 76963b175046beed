#pragma once

#include "core/base/log.h"
#include "core/model/model.h"

namespace headlight {

enum class NormalSource { Auto, Smooth, Faceted };

struct PrepareOptions {
  NormalSource normals = NormalSource::Auto;
  double creaseDegrees = 40;
  /// The scene hides back faces, so which side is the front must stay as the file has it.
  bool keepWinding = false;

  auto operator<=>(const PrepareOptions&) const =
      default;  // NOLINT: clang-tidy 14 trips over generated code.
};

/// Throws InputError past limits::drawnParts.
void checkDrawnParts(size_t count, const Location& where);

/// Makes a model as a reader left it fit to draw: no unused vertices, a unit normal at every corner of a
/// triangle, sensible winding, known bounds and enclosure. Throws InputError if there is nothing to draw or a
/// position is not finite.
void prepareModel(Model& model, const PrepareOptions& options, const Location& where, Log& log);

}  // namespace headlight
