#pragma once

#include <string>
#include <string_view>

namespace headlight {

/// Unlike yaml-cpp's decoder, this takes the URL-safe alphabet, and text that lacks its padding.
std::string fromBase64(std::string_view text);

std::string toBase64(std::string_view bytes);

}  // namespace headlight
