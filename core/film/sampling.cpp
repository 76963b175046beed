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
  while (scale > 1 && largest(picture) * scale > 2 * usualTileSide) halveScale();
}

void Sampling::halveScale() {
  std::vector<dvec2> finer;
  for (const dvec2 quarter : {dvec2(-1, -1), dvec2(1, -1), dvec2(-1, 1), dvec2(1, 1)}) {
    for (const dvec2& shift : shifts) finer.push_back(quarter / 4.0 + shift / 2.0);
  }
  shifts = finer;
  scale /= 2;
}

std::vector<CameraSample> cameraSamples(int edgeSample, int count, int samples) {
  Sampling sharp = Sampling::choose(samples, false);
  while (sharp.scale > 1) sharp.halveScale();
  const int spotsEach = samples / blurredEdgeSamples;
  // Time runs in order, and this stride shuffles the places on the lens against it.
  auto stride = static_cast<int>(std::lround(count * (std::numbers::sqrt2 - 1)));
  while (std::gcd(stride, count) != 1) ++stride;
  const double total = count * blurredEdgeSamples;
  std::vector<CameraSample> result;
  for (int i = 0; i < count; ++i) {
    // Vogel's spiral is the most even way to put any number of points on a disc.
    const int onSpiral = i * stride % count * blurredEdgeSamples + edgeSample;
    const double angle = onSpiral * 2 * pi * (2 - std::numbers::phi);
    const int spot = edgeSample * spotsEach + i % spotsEach;
    result.push_back({sharp.shifts[static_cast<size_t>(spot)],
                      dvec2(std::cos(angle), std::sin(angle)) * std::sqrt((onSpiral + 0.5) / total),
                      (i * blurredEdgeSamples + edgeSample + 0.5) / total - 0.5});
  }
  return result;
}

}  // namespace headlight
