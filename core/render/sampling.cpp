#include "core/render/sampling.h"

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
  tileSide = 4 * Tiles::usualSide;
  for (; scale > 1 && largest(picture) * scale > 2 * Tiles::usualSide; scale /= 2) {
    std::vector<dvec2> finer;
    for (const dvec2 quarter : {dvec2(-1, -1), dvec2(1, -1), dvec2(-1, 1), dvec2(1, 1)}) {
      for (const dvec2& shift : shifts) finer.push_back(quarter / 4.0 + shift / 2.0);
    }
    shifts = finer;
  }
}

}  // namespace headlight
