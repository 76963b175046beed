#pragma once

#include "core/formats/gltf/file.h"

// What a node may carry besides a mesh.
namespace headlight::gltf {

/// An entry of KHR_lights_punctual.
const Json& lightAt(const File& file, size_t index);

ModelLight readLight(const Json& json, size_t node);

/// Sets all but the names and the node.
void readLens(const Json& json, ModelCamera& camera);

}  // namespace headlight::gltf
