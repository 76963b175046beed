#pragma once

#include <string>
#include <string_view>

namespace headlight {

/// Takes the URL-safe alphabet too, and passes over padding and line breaks.
std::string fromBase64(std::string_view text);

std::string toBase64(std::string_view bytes);

}  // namespace headlight
