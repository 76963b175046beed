#pragma once

#include "core/render/geometry_pass.h"

namespace headlight {

/// Inks the silhouettes and creases of a finished picture.
void drawOutline(Image& picture, const Frame& frame, const View& view, const DrawList& list,
                 SurfacePainter& painter, GeometryPass& geometry);

}  // namespace headlight
