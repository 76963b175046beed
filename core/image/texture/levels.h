#pragma once

#include "core/image/image.h"

namespace headlight {

/// A change that a model's file asks for in each channel of a texture: value * scale + bias.
struct Levels {
  vec4 scale{1};
  vec4 bias{0};
  /// Whether the colours are sRGB before and after. The change is then made in linear light.
  bool isFromSrgb = false;
  bool isToSrgb = false;

  bool changesNothing() const { return scale == vec4(1) && bias == vec4(0) && isFromSrgb == isToSrgb; }
  void applyTo(std::span<Pixel> pixels) const;

  bool operator==(const Levels&) const = default;
};

}  // namespace headlight
