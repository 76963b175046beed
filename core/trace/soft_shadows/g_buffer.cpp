#include "core/trace/soft_shadows/g_buffer.h"

namespace headlight {

GBuffer::GBuffer(ivec2 size, std::vector<VisiblePoint> points)
    : size_(size), points_(std::move(points)), indices_(areaOf(size), none) {
  for (uint32_t i = 0; i < points_.size(); ++i) indices_[offsetOf(points_[i].texel)] = i;
}

std::vector<uint8_t> GBuffer::widened(const std::vector<uint8_t>& marks) const {
  std::vector<uint8_t> wide(marks.size());
  forEach([&](const VisiblePoint& point, size_t index) {
    uint8_t any = 0;
    forEachWithin2(point.texel, 1, [&](uint32_t other, ivec2 /*steps*/) { any |= marks[other]; });
    wide[index] = any;
  });
  return wide;
}

}  // namespace headlight
