#pragma once

#include "core/formats/fbx/deformers.h"
#include "core/formats/fbx/transforms.h"

namespace headlight::fbx {

/// Moves, hides and shows a model's nodes. `nodes` stand for those after its root, in their order.
void addNodeTracks(Model& model, const std::vector<const Object*>& nodes, const NodePlace& root,
                   const Stack& stack);

/// Sets the morph weights of a node that holds a mesh.
void addShapeTracks(Model& model, size_t node, const std::vector<ShapeChannel>& channels);

}  // namespace headlight::fbx
