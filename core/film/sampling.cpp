#include "core/film/sampling.h"

#include <numeric>

namespace headlight {

Sampling Sampling::choose(int samples, bool canMultisample) {
  if (samples == 1) return {};
  Sampling sampling{.scale = samples == 64   ? 4
                             : samples == 16 ? 2
                                             : 1,
                    .multisamples = canMultisample ? 4 : 1};
  // The rotated grid that Direct3D and Vulkan fix for 4 samples, and that GL drivers share.
  if (!canMultisample) sampling.shifts = {{-0.125, -0.375}, {0.375, -0.125}, {-0.375, 0.125}, {0.125, 0.375}};
  return sampling;
}

void Sampling::avoidTiles(ivec2 picture) {
  tileSide = 4 * usualTileSide;
  for (; scale > 1 && largest(picture) * scale > 2 * usualTileSide; scale /= 2) {
    std::vector<dvec2> finer;
    for (const dvec2 quarter : {dvec2(-1, -1), dvec2(1, -1), dvec2(-1, 1), dvec2(1, 1)}) {
      for (const dvec2& shift : shifts) finer.push_back(quarter / 4.0 + shift / 2.0);
    }
    shifts = finer;
  }
}

std::vector<CameraSample> cameraSamples(int count) {
  // Time runs in order, and this stride shuffles the places on the lens against it.
  auto stride = static_cast<int>(std::lround(count * (std::numbers::sqrt3 - 1)));
  while (std::gcd(stride, count) != 1) ++stride;
  std::vector<CameraSample> samples;
  for (int i = 0; i < count; ++i) {
    // Vogel's spiral and Kronecker's sequence are even for any number of points.
    const int onSpiral = i * stride % count;
    const double angle = onSpiral * 2 * pi * (2 - std::numbers::phi);
    const dvec2 inSquare =
        glm::fract(dvec2(std::numbers::phi, std::numbers::sqrt2) * (i - (count - 1) / 2.0) + 0.5);
    samples.push_back({inSquare - 0.5,
                       dvec2(std::cos(angle), std::sin(angle)) * std::sqrt((onSpiral + 0.5) / count),
                       (i + 0.5) / count - 0.5});
  }
  return samples;
}

}  // namespace headlight
