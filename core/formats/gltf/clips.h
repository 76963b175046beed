#pragma once

#include "core/formats/gltf/file.h"

namespace headlight::gltf {

/// The file's animations. `modelNodes` has the model's index for each of the file's nodes that it keeps.
std::vector<Clip> readClips(File& file, const std::vector<std::optional<size_t>>& modelNodes);

}  // namespace headlight::gltf
