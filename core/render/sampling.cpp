#include "core/render/sampling.h"

#include "core/base/parallel.h"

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
  const auto width = static_cast<size_t>(size_.x);
  const auto side = static_cast<size_t>(scale);
  const auto addRows = [&](size_t first, size_t end) {
    const glm::u16vec4* sample = &drawn[first * width * side * side];
    for (size_t y = first * side; y < end * side; ++y) {
      glm::uvec4* row = &sums_[y / side * width];
      for (size_t x = 0; x < width; ++x) {
        for (size_t i = 0; i < side; ++i) row[x] += glm::uvec4(*sample++);
      }
    }
  };

  parallelRanges(sums_.size(), [&](size_t first, size_t end) {
    if (first / width < end / width) addRows(first / width, end / width);
  });
}

void SampleSums::store(Image& picture, ivec2 corner) const {
  const float full = static_cast<float>(count_) * UINT16_MAX;
  const auto width = static_cast<size_t>(size_.x);
  parallelRanges(sums_.size(), [&](size_t first, size_t end) {
    for (size_t y = first / width; y < end / width; ++y) {
      Pixel* row = &picture.at(corner.x, corner.y + static_cast<int>(y));
      for (const glm::uvec4& sum : std::span(sums_).subspan(y * width, width)) {
        const auto alpha = static_cast<float>(sum.a);
        const bool isClear = alpha * 255 < full / 2;
        *row++ = isClear ? Pixel(0) : toPixel(vec4(sum) / vec4(vec3(alpha), full));
      }
    }
  });
}

}  // namespace headlight
