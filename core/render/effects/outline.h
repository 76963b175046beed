#pragma once

#include "core/render/effects/shape_pass.h"

namespace headlight {

/// Inks the silhouettes and creases of a finished picture.
void drawOutline(Image& picture, const Frame& frame, const View& view, const DrawList& list,
                 SurfacePainter& painter, ShapePass& geometry);

}  // namespace headlight
