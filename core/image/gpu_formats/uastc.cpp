#include "core/image/gpu_formats/uastc.h"

#include <span>
#include <utility>

#include "core/image/gpu_formats/bit_reader.h"

namespace headlight::ktx2 {
namespace {

struct UastcMode {
  /// The bits that a block of this mode starts with, and how many they are.
  uint32_t code, codeBits;
  /// The number of hint bits, which only a transcoder needs.
  uint32_t hintBits;
  /// Two channels are luminance and alpha.
  uint32_t channels;
  uint32_t subsets, planes;
  /// An endpoint's value is its bits, and a digit of base 3 or 5 above them unless the base is 1.
  uint32_t endpointBits, base;
  uint32_t weightBits;
};

constexpr size_t solidMode = 8;

// clang-format off
constexpr auto uastcModes = std::to_array<UastcMode>({
    {0x01, 4, 15, 3, 1, 1, 6, 3, 4}, {0x35, 6, 15, 3, 1, 1, 8, 1, 2}, {0x1D, 5, 15, 3, 2, 1, 4, 1, 3},
    {0x03, 5, 15, 3, 3, 1, 2, 3, 2}, {0x13, 5, 15, 3, 2, 1, 3, 5, 2}, {0x0B, 5, 15, 3, 1, 1, 8, 1, 3},
    {0x1B, 5, 15, 3, 1, 2, 5, 5, 2}, {0x07, 5, 15, 3, 2, 1, 3, 5, 2}, {0x17, 5,  0, 4, 1, 1, 8, 1, 0},
    {0x0F, 5, 23, 4, 2, 1, 4, 1, 2}, {0x02, 3, 17, 4, 1, 1, 4, 3, 4}, {0x00, 2, 17, 4, 1, 2, 4, 3, 2},
    {0x06, 3, 17, 4, 1, 1, 6, 3, 3}, {0x1F, 5, 23, 4, 1, 2, 8, 1, 1}, {0x0D, 5, 23, 4, 1, 1, 8, 1, 2},
    {0x05, 7, 23, 2, 1, 1, 8, 1, 4}, {0x15, 6, 23, 2, 2, 1, 8, 1, 2}, {0x25, 6, 23, 2, 1, 2, 8, 1, 2},
    {0x09, 4, 15, 3, 1, 1, 5, 1, 5}});

// The seeds for which ASTC's generator makes UASTC's patterns.
constexpr auto seedsOfTwo = std::to_array<uint32_t>({28, 20, 16, 29, 91, 9, 107, 72, 149, 204, 50, 114, 496, 17, 78, 39,
                                                     252, 828, 43, 156, 116, 210, 476, 273, 684, 359, 246, 195, 694, 524});
constexpr auto seedsOfThree = std::to_array<uint32_t>({260, 74, 32, 156, 183, 15, 745, 0, 335, 902, 254});
constexpr auto seedsOfMode7 = std::to_array<uint32_t>({36, 48, 61, 137, 161, 183, 226, 281, 302, 307, 479, 495, 593, 594,
                                                       605, 799, 812, 988, 993});
// clang-format on

using Subsets = std::array<uint32_t, 16>;

/// ASTC's partitions: each subset has a sawtooth across the block, and the highest one wins a pixel.
Subsets partitionOf(uint32_t seed, uint32_t count) {
  uint32_t hash = seed + (count - 1) * 1024;
  hash = (hash ^ hash >> 15) * 0xEEDE0891;
  hash = (hash ^ hash >> 5) * 0x10001;
  for (const int shift : {7, 3, -6, 17}) hash ^= shift > 0 ? hash >> shift : hash << -shift;
  glm::uvec2 shifts((seed & 2) != 0 ? 4 : 5, count == 3 ? 6 : 5);
  if (seed % 2 == 0) std::swap(shifts.x, shifts.y);
  Subsets subsets{};
  for (uint32_t pixel = 0; pixel < subsets.size(); ++pixel) {
    uint32_t highest = 0;
    for (uint32_t subset = 0; subset < count; ++subset) {
      const glm::uvec2 digits(hash >> (subset * 8) & 15, hash >> (subset * 8 + 4) & 15);
      const glm::uvec2 slopes = digits * digits >> shifts;
      const uint32_t height =
          (2 * (slopes.x * (pixel % 4) + slopes.y * (pixel / 4)) + (hash >> (14 - subset * 4))) % 64;
      if (height > highest) subsets[pixel] = subset;
      highest = std::max(highest, height);
    }
  }
  return subsets;
}

/// Repeats a value's bits until it has `wanted` of them.
uint32_t replicated(uint32_t value, uint32_t bits, uint32_t wanted) {
  uint32_t result = 0;
  uint32_t have = 0;
  for (; have < wanted; have += bits) result = result << bits | value;
  return result >> (have - wanted);
}

/// ASTC's endpoint unquantisation, for the five ranges that UASTC uses with a digit.
uint32_t unquantized(uint32_t low, uint32_t digit, const UastcMode& mode) {
  if (mode.base == 1) return replicated(low, mode.endpointBits, 8);
  const uint32_t x = low >> 1;
  const std::array<uint32_t, 5> offsets = {x * 0x116, x << 7 | x << 1 | x >> 1, x << 6 | x, x << 5 | x >> 3,
                                           x << 4 | x >> 4};
  constexpr std::array<uint32_t, 5> steps = {93, 26, 22, 6, 5};
  const uint32_t flip = low % 2 * 0x1FF;
  return (flip & 0x80) |
         ((digit * steps[mode.endpointBits - 2] + offsets[mode.endpointBits - 2]) ^ flip) >> 2;
}

/// For each subset, its low and its high colour.
std::array<glm::uvec4, 6> readEndpoints(BitReader& bits, const UastcMode& mode) {
  const uint32_t count = mode.channels * mode.subsets * 2;
  std::array<uint32_t, 18> values{};
  // The digits come first, five of base 3 or three of base 5 to a number.
  for (uint32_t i = 0; mode.base > 1 && i < count;) {
    const uint32_t digits = std::min(mode.base == 3 ? 5U : 3U, count - i);
    uint32_t packed = bits.take(mode.base == 3 ? (digits * 8 + 4) / 5 : 7);
    for (const uint32_t end = i + digits; i < end; packed /= mode.base) values[i++] = packed % mode.base;
  }
  std::array<glm::uvec4, 6> endpoints{};
  endpoints.fill(glm::uvec4(255));
  for (uint32_t i = 0; i < count; ++i) {
    glm::uvec4& endpoint = endpoints[i / (mode.channels * 2) * 2 + i % 2];
    const auto channel = static_cast<int>(i / 2 % mode.channels);
    const uint32_t value = unquantized(bits.take(mode.endpointBits), values[i], mode);
    if (mode.channels == 2 && channel == 0) endpoint = glm::uvec4(value);
    endpoint[mode.channels == 2 ? channel * 3 : channel] = value;
  }
  return endpoints;
}

PixelBlock filledWith(Pixel color) {
  PixelBlock block;
  block.fill(color);
  return block;
}

}  // namespace

PixelBlock decodeUastcBlock(std::string_view bytes) {
  const Pixel magenta(255, 0, 255, 255);
  const auto startsBlock = [&](const UastcMode& each) {
    return static_cast<uint8_t>(bytes[0]) % (1U << each.codeBits) == each.code;
  };
  const auto* mode = std::find_if(uastcModes.begin(), uastcModes.end(), startsBlock);
  if (mode == uastcModes.end()) return filledWith(magenta);
  BitReader bits(bytes);
  bits.take(mode->codeBits + mode->hintBits);
  if (mode == &uastcModes[solidMode])
    return filledWith(Pixel{bits.take(8), bits.take(8), bits.take(8), bits.take(8)});

  Subsets subsets{};
  if (mode->subsets > 1) {
    using Seeds = std::span<const uint32_t>;
    const Seeds seeds = mode->subsets == 3       ? Seeds(seedsOfThree)
                        : mode == &uastcModes[7] ? Seeds(seedsOfMode7)
                                                 : Seeds(seedsOfTwo);
    const uint32_t pattern = bits.take(mode->subsets == 3 ? 4 : 5);
    if (pattern >= seeds.size()) return filledWith(magenta);
    subsets = partitionOf(seeds[pattern], mode->subsets);
  }
  const auto secondPlane = static_cast<int>(mode->planes == 2 && mode->channels > 2 ? bits.take(2) : 3);
  const std::array<glm::uvec4, 6> endpoints = readEndpoints(bits, *mode);

  PixelBlock block;
  std::array<bool, 3> isBegun{};
  for (size_t pixel = 0; pixel < block.size(); ++pixel) {
    const size_t subset = subsets[pixel];
    // The first weight of each subset has a top bit of 0, which is not stored.
    const uint32_t storedBits = mode->weightBits - (std::exchange(isBegun[subset], true) ? 0 : 1);
    const auto takeWeight = [&] {
      const uint32_t weight = replicated(bits.take(storedBits), mode->weightBits, 6);
      return weight > 32 ? weight + 1 : weight;
    };
    glm::uvec4 weights(takeWeight());
    if (mode->planes == 2) weights[secondPlane] = takeWeight();
    block[pixel] =
        ((endpoints[subset * 2] * (64U - weights) + endpoints[subset * 2 + 1] * weights) * 257U + 32U) >> 14U;
  }
  return block;
}

}  // namespace headlight::ktx2
