#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <string>

namespace headlight {

/// The low `size` bytes of a number, least significant first.
inline std::string littleEndian(uint64_t value, size_t size = 4) {
  std::string bytes(size, '\0');
  for (size_t i = 0; i < size; ++i) bytes[i] = static_cast<char>(value >> (8 * i));
  return bytes;
}

inline std::string bigEndian(uint64_t value, size_t size = 4) {
  std::string bytes = littleEndian(value, size);
  std::reverse(bytes.begin(), bytes.end());
  return bytes;
}

/// A number from bytes at any alignment. The caller sees to it that there are enough.
template <typename Number>
Number load(const void* bytes, std::endian order = std::endian::little) {
  std::array<char, sizeof(Number)> copy;
  std::memcpy(copy.data(), bytes, copy.size());
  if (order != std::endian::native) std::reverse(copy.begin(), copy.end());
  return std::bit_cast<Number>(copy);
}

/// The bits of a whole number of 32 bits, signed or not, that was read as a double. 0 if it is larger.
inline uint32_t wordOf(double whole) {
  return std::abs(whole) < 0x1p32 ? static_cast<uint32_t>(static_cast<int64_t>(whole)) : 0;
}

}  // namespace headlight
