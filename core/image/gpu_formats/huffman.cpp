#include "core/image/gpu_formats/huffman.h"

namespace headlight::ktx2 {

HuffmanCode::HuffmanCode(BitReader& bits) : HuffmanCode(readLengths(bits)) {}

HuffmanCode::HuffmanCode(const std::vector<uint32_t>& lengths) {
  for (uint32_t length = 1; length < counts_.size(); ++length) {
    for (uint32_t symbol = 0; symbol < lengths.size(); ++symbol) {
      if (lengths[symbol] != length) continue;
      symbols_.push_back(symbol);
      ++counts_[length];
    }
  }
}

/// The lengths have a code of their own, in which 17 and 18 are runs of zeros, and 19 and 20 repeat the last
/// length.
std::vector<uint32_t> HuffmanCode::readLengths(BitReader& bits) {
  constexpr std::array<size_t, 21> order = {17, 18, 19, 20, 0,  8, 7,  9, 6,  10, 5,
                                            11, 4,  12, 3,  13, 2, 14, 1, 15, 16};
  constexpr std::array<size_t, 4> runBits = {3, 7, 2, 7};
  constexpr std::array<size_t, 4> shortestRun = {3, 11, 3, 7};
  const size_t symbolCount = bits.take(14);
  if (symbolCount == 0) return {};
  std::vector<uint32_t> lengths(order.size());
  const size_t stored = bits.take(5);
  if (stored > order.size()) throw Damaged();
  for (size_t i = 0; i < stored; ++i) lengths[order[i]] = bits.take(3);
  const HuffmanCode lengthCode(lengths);
  lengths.clear();
  while (lengths.size() < symbolCount) {
    const uint32_t symbol = lengthCode.decode(bits);
    if (symbol >= 19 && lengths.empty()) throw Damaged();
    const uint32_t length = symbol < 17 ? symbol : symbol < 19 ? 0 : lengths.back();
    lengths.insert(lengths.end(),
                   symbol < 17 ? 1 : shortestRun[symbol - 17] + bits.take(runBits[symbol - 17]), length);
  }
  if (lengths.size() != symbolCount) throw Damaged();
  return lengths;
}

uint32_t HuffmanCode::decode(BitReader& bits) const {
  // Among the codes of each length in turn, `rank` is the place of the bits so far.
  uint32_t rank = 0;
  uint32_t shorter = 0;
  for (size_t length = 1; length < counts_.size(); ++length) {
    rank = rank * 2 + bits.take(1);
    if (rank < counts_[length] && !bits.ranOut()) return symbols_[shorter + rank];
    rank -= counts_[length];
    shorter += counts_[length];
  }
  throw Damaged();
}

}  // namespace headlight::ktx2
