#pragma once

#include <optional>
#include <string_view>

#include "core/base/math.h"

namespace headlight {

/// "#rgb", "#rrggbb" or a CSS colour name, in any letter case.
std::optional<vec3> parseColor(std::string_view text);

vec3 linearToSrgb(const vec3& linear);
vec3 srgbToLinear(const vec3& encoded);

}  // namespace headlight
