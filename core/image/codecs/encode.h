#pragma once

#include <filesystem>
#include <optional>

#include "core/image/image.h"

namespace headlight {

/// Only a Film can be encoded as that.
bool namesExr(const std::filesystem::path& name);
/// Throws InputError for that name, which cannot be that of several pictures side by side.
void refuseExrGrid(const std::filesystem::path& name);

/// Whether a name ends in .png, .jpg, .jpeg, .webp or .exr.
bool hasStillEnding(const std::filesystem::path& name);

/// Throws InputError if the format that the name's ending picks cannot hold such a picture.
void checkStillFormat(const std::filesystem::path& name, ivec2 size, bool hasAlpha);

/// In that format, or as PNG for any other name. The quality, from 1 to 100, is for JPEG and WebP.
std::string encodeStill(const Image& image, const std::filesystem::path& name, std::optional<int> quality);

}  // namespace headlight
