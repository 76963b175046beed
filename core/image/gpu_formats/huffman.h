#pragma once

#include <array>
#include <vector>

#include "core/image/gpu_formats/bit_reader.h"

namespace headlight::ktx2 {

/// A canonical Huffman code, as BasisLZ stores it. Both reading and decoding throw Damaged.
class HuffmanCode {
 public:
  explicit HuffmanCode(BitReader& bits);

  uint32_t decode(BitReader& bits) const;

 private:
  explicit HuffmanCode(const std::vector<uint32_t>& lengths);
  static std::vector<uint32_t> readLengths(BitReader& bits);

  /// How many codes there are of each length in bits.
  std::array<uint32_t, 17> counts_{};
  /// The symbols, in the order of their codes.
  std::vector<uint32_t> symbols_;
};

}  // namespace headlight::ktx2
