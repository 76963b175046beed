#pragma once

#include <string_view>

namespace headlight {

/// The ending that a model file with this content should have, or nothing if the content does not tell.
std::string_view endingForContent(std::string_view bytes);

}  // namespace headlight
