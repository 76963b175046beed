#pragma once

#include <array>

#include "core/image/color.h"
#include "core/image/image.h"

namespace headlight {

/// The viridis colour map (van der Walt and Smith), from purple at 0 to yellow at 1, through nine of its
/// colours.
inline Pixel viridis(double share) {
  constexpr auto stops = std::to_array<uint32_t>(
      {0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725});
  const double place = std::clamp(share, 0.0, 1.0) * (stops.size() - 1);
  const size_t stop = std::min(static_cast<size_t>(place), stops.size() - 2);
  const auto along = static_cast<float>(place - static_cast<double>(stop));
  return toPixel(vec4(glm::mix(colorOfHex(stops[stop]), colorOfHex(stops[stop + 1]), along), 1));
}

}  // namespace headlight
