#pragma once

#include "core/scene/settings.h"

namespace headlight {

/// Linear light with its alpha multiplied in. A developed sample has an sRGB colour in the light's place.
struct FilmSample {
  vec3 color{0};
  float alpha = 0;
  /// How much of the sum of the colour's channels the tone map must leave alone. Classic shading, unlit
  /// colours, splats and the background count here.
  float untoned = 0;

  bool operator==(const FilmSample&) const = default;
  FilmSample operator+(const FilmSample& other) const {
    return {color + other.color, alpha + other.alpha, untoned + other.untoned};
  }
  FilmSample operator*(float factor) const { return {color * factor, alpha * factor, untoned * factor}; }
};

/// Tone-maps light and encodes it as sRGB. The alpha stays multiplied in.
FilmSample developed(const FilmSample& light, ToneMap toneMap);

/// Returns the light that develops to this sample under any tone map.
FilmSample undeveloped(const FilmSample& sample);

}  // namespace headlight
