#pragma once

#include "core/formats/gltf/file.h"

namespace headlight::gltf {

/// Throws InputError if the file requires an extension that is not read.
void checkRequiredExtensions(const File& file);

/// Warns of each extension, known or not, that a drawn material has and that is passed over. `used` holds
/// the file's indices plus 1.
void warnOfUndrawnExtensions(const File& file, const std::set<size_t>& used);

}  // namespace headlight::gltf
