#pragma once

#include "core/formats/formats.h"
#include "core/mesh/gaussians.h"

namespace headlight {

/// Trainers keep the axes of COLMAP's cameras, whose y points down.
constexpr Axis trainersUp = Axis::MinusY;

/// One splat, as every format's reader gives it.
struct StoredSplat {
  vec3 centre{0};
  /// The standard deviations along the splat's own axes.
  vec3 scale{0};
  /// A quaternion x, y, z, w of any length.
  vec4 rotation{0, 0, 0, 1};
  vec3 color{1};
  float opacity = 1;
};

/// The colour of a splat whose constant harmonic has these coefficients.
inline vec3 colorOfHarmonic(const vec3& coefficients) {
  return coefficients * 0.28209479F + 0.5F;
}

/// Collects a known number of splats. Several threads may set different ones at once.
class SplatBuilder {
 public:
  /// The file has `harmonics` past the constant one for each channel. Whole degrees up to the third are kept.
  SplatBuilder(size_t count, size_t harmonics, const ModelSource& source);

  void set(size_t index, const StoredSplat& splat);
  /// Sets a splat's harmonics from `coefficient(harmonic, channel)`.
  template <typename Coefficient>
  void setHarmonics(size_t index, const Coefficient& coefficient) {
    const size_t count = gaussians_.harmonicCount;
    BFloat16* out = &gaussians_.harmonics[index * count * 3];
    for (size_t harmonic = 0; harmonic < count; ++harmonic) {
      for (size_t channel = 0; channel < 3; ++channel) *out++ = toBFloat16(coefficient(harmonic, channel));
    }
  }
  void markAntialiased() { gaussians_.isAntialiased = true; }

  /// The splats, or their centres as points if the source asks for that.
  Model finish();

 private:
  /// Training leaves some splats whose values are not finite.
  void dropThoseNotFinite();

  const ModelSource& source_;
  Mesh mesh_;
  Gaussians gaussians_;
};

}  // namespace headlight
