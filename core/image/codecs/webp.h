#pragma once

#include <functional>
#include <optional>
#include <string>

#include "core/base/error.h"
#include "core/image/image.h"

namespace headlight {

/// A chunk that holds makersMark, to go after a picture's data.
std::string webpMakersMark();

/// Throws InputError if WebP cannot hold a picture of this size.
void checkWebpSize(ivec2 size, const Location& where);

/// Encodes a still. It is lossless unless it has a quality, from 1 to 100.
std::string encodeWebp(const Image& image, std::optional<int> quality);

/// Calls `visit` with the name and the data of each whole chunk of a WebP file.
void forEachWebpChunk(std::string_view file,
                      const std::function<void(std::string_view name, std::string_view data)>& visit);

}  // namespace headlight
