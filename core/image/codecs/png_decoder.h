#pragma once

#include <functional>
#include <optional>

#include "core/base/error.h"
#include "core/image/image.h"

// Decodes a PNG of any depth through libspng. The decoders throw InputError.
namespace headlight {

struct PngHeader {
  ivec2 size{0};
  bool is16Bit = false;
  bool isInterlaced = false;
  /// The file has an alpha channel or a tRNS chunk.
  bool mayHaveAlpha = false;
};

/// Nothing if the bytes are no PNG, or its header is damaged.
std::optional<PngHeader> pngHeader(std::string_view bytes);

Image decodePng(std::string_view bytes, const Location& where);
DeepImage decodeDeepPng(std::string_view bytes, const Location& where);

/// Hands on a PNG that is not interlaced a few rows at a time, so that it is never in memory whole.
void decodePngBands(std::string_view bytes, const Location& where,
                    const std::function<void(int top, std::span<Pixel> rows)>& sink);

}  // namespace headlight
