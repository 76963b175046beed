#pragma once

#include "core/formats/x3d/nodes.h"

namespace headlight::x3d {

/// The mesh of a geometry node, with material 0. Nothing if the node is of another kind. Throws InputError.
std::optional<Mesh> readGeometry(const Nodes& nodes, pugi::xml_node node, bool isTextured);

}  // namespace headlight::x3d
