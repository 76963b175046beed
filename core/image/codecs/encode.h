#pragma once

#include <filesystem>
#include <optional>

#include "core/image/image.h"

namespace headlight {

/// Whether a name ends in .png, .jpg, .jpeg or .webp.
bool hasStillEnding(const std::filesystem::path& name);

/// Throws InputError if the format that the name's ending picks cannot hold such a picture.
void checkStillFormat(const std::filesystem::path& name, ivec2 size, bool hasAlpha);

/// In that format, or as PNG for any other name. The quality, from 1 to 100, is for JPEG and WebP.
std::string encodeStill(const Image& image, const std::filesystem::path& name, std::optional<int> quality);

}  // namespace headlight
