#pragma once

#include "core/mesh/mesh.h"
#include "core/mesh/weld.h"

namespace headlight {

/// A mesh encloses when every edge is run once each way and all its separate shells are wound alike.
Enclosure findEnclosure(const Mesh& mesh, const PositionRemap& remap);

}  // namespace headlight
