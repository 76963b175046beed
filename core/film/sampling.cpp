#include "core/film/sampling.h"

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

std::vector<CameraSample> cameraSamples(int count, bool hasAperture) {
  // Kronecker's sequences are even for any count. The golden ratio is the best step, unless the lens's spiral
  // has it: then these roots resonate least with that and with each other.
  const dvec3 steps =
      hasAperture ? glm::sqrt(dvec3(19, 38, 26)) : dvec3(std::numbers::phi, std::numbers::sqrt2, 0);
  std::vector<CameraSample> samples;
  for (int i = 0; i < count; ++i) {
    const dvec3 shuffled = glm::fract(steps * (i - (count - 1) / 2.0) + 0.5) - 0.5;
    // Even steps are better still. They go to the lens, as Vogel's spiral, or else to the shutter.
    const double stepped = (i + 0.5) / count;
    const double angle = i * 2 * pi * (2 - std::numbers::phi);
    samples.push_back({dvec2(shuffled), dvec2(std::cos(angle), std::sin(angle)) * std::sqrt(stepped),
                       hasAperture ? shuffled.z : stepped - 0.5});
  }
  return samples;
}

}  // namespace headlight
