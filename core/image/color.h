#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "core/base/math.h"

namespace headlight {

/// The colour that is written 0xRRGGBB. The highest byte is ignored.
vec3 colorOfHex(uint32_t rgb);

/// "#rgb", "#rrggbb" or a CSS colour name, in any letter case.
std::optional<vec3> parseColor(std::string_view text);

vec3 linearToSrgb(const vec3& linear);
vec3 srgbToLinear(const vec3& encoded);

}  // namespace headlight
