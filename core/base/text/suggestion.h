#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace headlight {

/// "did you mean 'x'?" when a choice is close to `given`, or is what other programs call so; else a list of
/// the choices.
std::string suggestion(std::string_view given, const std::vector<std::string>& choices);

}  // namespace headlight
