#pragma once

#include <filesystem>
#include <string_view>

#include "core/base/error.h"
#include "core/image/image.h"

namespace headlight {

/// Decodes PNG, JPEG, WebP, BMP, TGA, GIF, PSD or PNM of any depth, by content and not by name.
/// Throws InputError.
Image decodeImage(std::string_view bytes, const Location& where);

Image readImage(const std::filesystem::path& path);

}  // namespace headlight
