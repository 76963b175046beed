#pragma once

#include "core/formats/gltf/file.h"

// What a node may carry besides a mesh.
namespace headlight::gltf {

/// An entry of KHR_lights_punctual.
const Json& lightAt(const File& file, size_t index);

ModelLight readLight(const Json& json, size_t node);

/// Sets all of a camera but its names and its node.
void readLens(const Json& json, ModelCamera& camera);

}  // namespace headlight::gltf
