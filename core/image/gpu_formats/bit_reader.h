#pragma once

#include <cstdint>
#include <exception>
#include <string_view>

namespace headlight::ktx2 {

/// The data breaks the format's rules. decodeKtx2 adds the file's name and the cure.
class Damaged : public std::exception {};

/// Gives a range of the bytes, and throws Damaged unless all of it is there.
inline std::string_view checkedRange(std::string_view bytes, size_t offset, size_t length) {
  if (offset > bytes.size() || length > bytes.size() - offset) throw Damaged();
  return bytes.substr(offset, length);
}

/// Reads bits from the least significant of each byte up. Past the end they are zeros.
class BitReader {
 public:
  explicit BitReader(std::string_view bytes) : bytes_(bytes) {}

  /// Takes at most 32 bits.
  uint32_t take(size_t count) {
    uint64_t window = 0;
    if (at_ / 8 < bytes_.size()) bytes_.copy(reinterpret_cast<char*>(&window), sizeof(window), at_ / 8);
    window >>= at_ % 8;
    at_ += count;
    return static_cast<uint32_t>(window & ((uint64_t{1} << count) - 1));
  }

  bool ranOut() const { return at_ > bytes_.size() * 8; }

 private:
  std::string_view bytes_;
  size_t at_ = 0;
};

}  // namespace headlight::ktx2
