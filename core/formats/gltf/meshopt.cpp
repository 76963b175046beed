#include "core/formats/gltf/meshopt.h"

#include <cmath>
#include <span>
#include <vector>

#include "core/base/binary/bytes.h"

namespace headlight::gltf {
namespace {

constexpr size_t groupSize = 16;

class DeltaReader {
 public:
  explicit DeltaReader(std::span<const uint8_t> stream) : stream_(stream) {}

  /// Past the end it gives zeros, and isExactlyUsedUp() tells.
  uint8_t takeByte() { return at_++ < stream_.size() ? stream_[at_ - 1] : 0; }
  bool isExactlyUsedUp() const { return at_ == stream_.size(); }

  /// The deltas of one byte of `count` elements. There is room for whole groups.
  void readColumn(unsigned control, size_t count, uint8_t* deltas) {
    if (control >= 2) {
      for (size_t i = 0; i < count; ++i) deltas[i] = control == 2 ? 0 : takeByte();
      return;
    }
    const size_t groups = (count + groupSize - 1) / groupSize;
    std::array<uint8_t, 4> header{};
    for (size_t i = 0; i < (groups + 3) / 4; ++i) header[i] = takeByte();
    for (size_t group = 0; group < groups; ++group)
      readGroup(std::array{0U, 1U, 2U, 4U, 8U}[control + (header[group / 4] >> (group % 4 * 2) & 3U)],
                deltas + group * groupSize);
  }

 private:
  /// A delta of all ones stands for a whole byte that follows the group.
  void readGroup(unsigned bits, uint8_t* deltas) {
    const unsigned allOnes = (1U << bits) - 1;
    unsigned byte = 0;
    for (unsigned i = 0; i < groupSize; ++i) {
      const unsigned used = i * bits % 8;
      if (bits > 0 && used == 0) byte = takeByte();
      deltas[i] = static_cast<uint8_t>(byte >> (bits == 1 ? used : 8 - bits - used) & allOnes);
    }
    for (size_t i = 0; i < groupSize && bits > 0 && bits < 8; ++i) {
      if (deltas[i] == allOnes) deltas[i] = takeByte();
    }
  }

  std::span<const uint8_t> stream_;
  size_t at_ = 0;
};

/// A channel's four bytes, from the element before. Mode 0 adds to each byte, 1 to each pair, and 2 flips
/// bits.
uint32_t applyDelta(uint32_t before, uint32_t delta, uint8_t mode) {
  if (mode % 16 == 2) return before ^ std::rotr(delta, mode / 16);
  const unsigned bits = mode == 0 ? 8 : 16;
  const uint32_t mask = (1U << bits) - 1;
  uint32_t after = 0;
  for (unsigned shift = 0; shift < 32; shift += bits) {
    const uint32_t zigzag = delta >> shift & mask;
    after |= (((before >> shift) + ((zigzag & 1) != 0 ? ~(zigzag >> 1) : zigzag >> 1)) & mask) << shift;
  }
  return after;
}

template <typename Unsigned>
void fromYCoCg(std::string& bytes) {
  constexpr float full = std::numeric_limits<Unsigned>::max();
  for (size_t at = 0; at < bytes.size(); at += 4 * sizeof(Unsigned)) {
    std::array<Unsigned, 4> color{};
    std::memcpy(color.data(), &bytes[at], sizeof(color));
    // The alpha's highest bit only tells how many bits each value has.
    const int most = static_cast<int>(std::bit_floor(color[3] | 1U) * 2 - 1);
    const auto withSign = [](Unsigned value) {
      return value > full / 2 ? value - static_cast<int>(full) - 1 : value;
    };
    const int orange = withSign(color[1]);
    const int green = withSign(color[2]);
    const int alpha = color[3] & most / 2;
    const std::array rgba = {color[0] + orange - green, color[0] + green, color[0] - orange - green,
                             alpha * 2 + alpha % 2};
    for (size_t i = 0; i < 4; ++i)
      color[i] = static_cast<Unsigned>(
          std::lround(static_cast<float>(std::clamp(rgba[i], 0, most)) * (full / static_cast<float>(most))));
    std::memcpy(&bytes[at], color.data(), sizeof(color));
  }
}

}  // namespace

int decodeMeshoptVersion1(void* out, size_t count, size_t stride, const unsigned char* stream, size_t size) {
  const size_t channels = stride / 4;
  const size_t paddedTail = std::max<size_t>(stride + channels, 24);
  if (size < 1 + paddedTail) return 1;
  const std::span<const uint8_t> modes(stream + size - channels, channels);
  if (std::ranges::any_of(modes, [](uint8_t mode) { return mode > 1 && mode % 16 != 2; })) return 1;
  std::vector<uint32_t> latest(channels);
  std::memcpy(latest.data(), modes.data() - stride, stride);
  DeltaReader reader({stream + 1, size - 1 - paddedTail});
  const size_t blockSize = std::min<size_t>(8192 / stride / groupSize * groupSize, 256);
  std::vector<uint8_t> controls(channels);
  std::array<std::array<uint8_t, 256>, 4> deltas{};
  for (size_t first = 0; first < count; first += blockSize) {
    const size_t elements = std::min(blockSize, count - first);
    for (uint8_t& control : controls) control = reader.takeByte();
    for (size_t channel = 0; channel < channels; ++channel) {
      for (size_t byte = 0; byte < 4; ++byte)
        reader.readColumn(controls[channel] >> (byte * 2) & 3U, elements, deltas[byte].data());
      for (size_t i = 0; i < elements; ++i) {
        const std::array delta = {deltas[0][i], deltas[1][i], deltas[2][i], deltas[3][i]};
        latest[channel] = applyDelta(latest[channel], load<uint32_t>(delta.data()), modes[channel]);
        std::memcpy(static_cast<char*>(out) + (first + i) * stride + channel * 4, &latest[channel], 4);
      }
    }
  }
  return reader.isExactlyUsedUp() ? 0 : 1;
}

void decodeMeshoptColors(std::string& bytes, size_t stride) {
  return stride == 4 ? fromYCoCg<uint8_t>(bytes) : fromYCoCg<uint16_t>(bytes);
}

}  // namespace headlight::gltf
