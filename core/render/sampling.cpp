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

void SampleSums::reset(ivec2 tileSize) {
  size_ = tileSize;
  count_ = 0;
  sums_.assign(static_cast<size_t>(size_.x) * static_cast<size_t>(size_.y), glm::uvec4(0));
}

void SampleSums::add(std::span<const glm::u16vec4> drawn, int scale) {
  count_ += static_cast<unsigned>(scale * scale);
  const glm::u16vec4* sample = drawn.data();
  for (int y = 0; y < size_.y * scale; ++y) {
    glm::uvec4* row = sums_.data() + static_cast<ptrdiff_t>(y / scale) * size_.x;
    for (int x = 0; x < size_.x; ++x) {
      for (int i = 0; i < scale; ++i) row[x] += glm::uvec4(*sample++);
    }
  }
}

void SampleSums::store(Image& picture, ivec2 corner) const {
  const float full = static_cast<float>(count_) * UINT16_MAX;
  const glm::uvec4* sum = sums_.data();
  for (int y = 0; y < size_.y; ++y) {
    Pixel* row = &picture.at(corner.x, corner.y + y);
    for (int x = 0; x < size_.x; ++x, ++sum) {
      const auto alpha = static_cast<float>(sum->a);
      const bool isClear = alpha * 255 < full / 2;
      row[x] = isClear ? Pixel(0) : toPixel(vec4(*sum) / vec4(vec3(alpha), full));
    }
  }
}

}  // namespace headlight
