#include "core/trace/probe_map.h"

namespace headlight {

ProbeMap::ProbeMap(ivec2 size, std::vector<Probe> probes)
    : size_(size), probes_(std::move(probes)), indices_(areaOf(size), none) {
  for (uint32_t i = 0; i < probes_.size(); ++i) indices_[offsetOf(probes_[i].texel)] = i;
}

std::vector<uint8_t> ProbeMap::widened(const std::vector<uint8_t>& marks) const {
  std::vector<uint8_t> wide(marks.size());
  forEach([&](const Probe& probe, size_t index) {
    uint8_t any = 0;
    forEachWithin2(probe.texel, 1, [&](uint32_t other, ivec2 /*steps*/) { any |= marks[other]; });
    wide[index] = any;
  });
  return wide;
}

}  // namespace headlight
