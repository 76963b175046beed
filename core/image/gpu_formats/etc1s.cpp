#include "core/image/gpu_formats/etc1s.h"

#include <optional>

#include "core/base/binary/bytes.h"
#include "core/image/gpu_formats/blocks.h"
#include "core/image/gpu_formats/huffman.h"

namespace headlight::ktx2 {
namespace {

/// The four colours that a block can have.
using Palette = std::array<Pixel, 4>;

std::vector<Palette> readPalettes(BitReader bits, size_t count) {
  // ETC1's small and large steps from the base colour.
  constexpr std::array<std::array<int, 2>, 8> steps = {
      {{2, 8}, {5, 17}, {9, 29}, {13, 42}, {18, 60}, {24, 80}, {33, 106}, {47, 183}}};
  const HuffmanCode afterDark(bits);
  const HuffmanCode afterMiddling(bits);
  const HuffmanCode afterBright(bits);
  const HuffmanCode intensityCode(bits);
  const bool isGrey = bits.take(1) != 0;
  uint32_t intensity = 0;
  glm::uvec3 color(16);
  std::vector<Palette> palettes(count);
  for (Palette& palette : palettes) {
    intensity = (intensity + intensityCode.decode(bits)) % 8;
    for (int i = 0; i < 3; ++i)
      color[i] = isGrey && i > 0 ? color.r
                                 : (color[i] + (color[i] < 10   ? afterDark
                                                : color[i] < 22 ? afterMiddling
                                                                : afterBright)
                                                   .decode(bits)) %
                                       32;
    const auto shifted = [&](int step) {
      return Pixel(glm::clamp(glm::ivec3(color << 3U | color >> 2U) + step, 0, 255), 255);
    };
    const auto [small, large] = steps[intensity];
    palette = {shifted(-large), shifted(-small), shifted(small), shifted(large)};
  }
  return palettes;
}

/// Reads the selectors, each of which has two bits for every pixel of a block.
std::vector<uint32_t> readSelectors(BitReader bits, size_t count) {
  if (bits.take(2) != 0) throw Damaged();
  const std::optional<HuffmanCode> code = bits.take(1) != 0 ? std::nullopt : std::optional(HuffmanCode(bits));
  std::vector<uint32_t> selectors(count);
  for (size_t i = 0; i < count; ++i) {
    selectors[i] = code && i > 0 ? selectors[i - 1] : bits.take(32);
    for (int row = 0; row < 4 && code && i > 0; ++row)
      selectors[i] ^= (code->decode(bits) & 255) << (row * 8);
  }
  if (bits.ranOut()) throw Damaged();
  return selectors;
}

struct SliceCodes {
  explicit SliceCodes(BitReader bits)
      : prediction(bits), paletteStep(bits), selector(bits), selectorRun(bits), historySize(bits.take(13)) {}

  HuffmanCode prediction, paletteStep, selector, selectorRun;
  size_t historySize;
};

struct Codebooks {
  std::vector<Palette> palettes;
  std::vector<uint32_t> selectors;
};

class SliceDecoder {
 public:
  SliceDecoder(std::string_view bytes, const SliceCodes& codes, const Codebooks& books)
      : bits_(bytes),
        codes_(codes),
        books_(books),
        history_(codes.historySize),
        nextInHistory_(codes.historySize / 2) {}

  Image decode(ivec2 size) {
    const glm::u64vec2 counts = blockCounts(size);
    std::vector<uint32_t> predictions((counts.x + 1) / 2);
    std::vector<uint16_t> selectors;
    for (size_t block = 0; block < counts.x * counts.y; ++block) {
      const size_t x = block % counts.x;
      const size_t y = block / counts.x;
      if (x % 2 == 0 && y % 2 == 0) predictions[x / 2] = nextPredictions();
      addPalette(predictions[x / 2] >> (y % 2 * 4 + x % 2 * 2) & 3, counts.x);
      selectors.push_back(nextSelector());
    }
    return imageOfBlocks(size, [&](size_t block) {
      PixelBlock pixels;
      for (size_t i = 0; i < pixels.size(); ++i)
        pixels[i] = books_.palettes[palettes_[block]][books_.selectors[selectors[block]] >> (i * 2) & 3];
      return pixels;
    });
  }

 private:
  /// Reads a count that is stored in pieces of `bits` bits, each followed by one that says whether more come.
  size_t takeCount(size_t bits) {
    size_t count = 0;
    for (size_t shift = 0; shift < 32; shift += bits) {
      count |= size_t{bits_.take(bits)} << shift;
      if (bits_.take(1) == 0) return count;
    }
    throw Damaged();
  }

  /// Gives two bits of prediction for each of 2 × 2 blocks. Symbol 256 repeats the last.
  uint32_t nextPredictions() {
    if (predictionRepeats_ == 0) {
      const uint32_t symbol = codes_.prediction.decode(bits_);
      if (symbol < 256) return lastPredictions_ = symbol;
      predictionRepeats_ = takeCount(4) + 3;
    }
    --predictionRepeats_;
    return lastPredictions_;
  }

  /// The next block takes the palette of the block to the left, above or above left, or one that is a step on
  /// from the last block's.
  void addPalette(uint32_t prediction, size_t width) {
    const size_t back = std::array<size_t, 4>{1, width, width + 1, 1}[prediction];
    if ((prediction < 3 && back > palettes_.size()) || books_.palettes.empty()) throw Damaged();
    const size_t earlier = palettes_.empty() ? 0 : palettes_[palettes_.size() - back];
    palettes_.push_back(static_cast<uint16_t>(
        (earlier + (prediction == 3 ? codes_.paletteStep.decode(bits_) : 0)) % books_.palettes.size()));
  }

  /// A symbol is a selector, or past those a place in the history of recent ones, or past that a run of its
  /// first.
  uint16_t nextSelector() {
    const size_t count = books_.selectors.size();
    size_t symbol = selectorRepeats_ > 0 ? count : codes_.selector.decode(bits_);
    if (symbol < count) {
      if (!history_.empty()) history_[nextInHistory_++] = static_cast<uint16_t>(symbol);
      if (nextInHistory_ == history_.size()) nextInHistory_ /= 2;
      return static_cast<uint16_t>(symbol);
    }
    if (symbol == count + history_.size()) {
      const size_t run = codes_.selectorRun.decode(bits_);
      selectorRepeats_ = (run == 63 ? takeCount(7) : run) + 3;
      symbol = count;
    }
    if (selectorRepeats_ > 0) --selectorRepeats_;
    const size_t place = symbol - count;
    if (place >= history_.size() || count == 0) throw Damaged();
    std::swap(history_[place], history_[place / 2]);
    return history_[place / 2];
  }

  BitReader bits_;
  const SliceCodes& codes_;
  const Codebooks& books_;
  /// The palette of each block so far.
  std::vector<uint16_t> palettes_;
  uint32_t lastPredictions_ = 0;
  size_t predictionRepeats_ = 0;
  size_t selectorRepeats_ = 0;
  std::vector<uint16_t> history_;
  size_t nextInHistory_;
};

}  // namespace

Image decodeEtc1s(std::string_view global, size_t imageCount, std::string_view level, ivec2 size) {
  constexpr size_t recordSize = 20;
  if (global.size() / recordSize <= imageCount) throw Damaged();
  const auto word = [&](size_t at) { return size_t{load<uint32_t>(&global[at])}; };
  const size_t palettesAt = (imageCount + 1) * recordSize;
  const size_t selectorsAt = palettesAt + word(4);
  const size_t codesAt = selectorsAt + word(8);
  const std::vector<Palette> palettes =
      readPalettes(BitReader(checkedRange(global, palettesAt, word(4))), load<uint16_t>(global.data()));
  const Codebooks books{palettes, readSelectors(BitReader(checkedRange(global, selectorsAt, word(8))),
                                                load<uint16_t>(&global[2]))};
  const SliceCodes codes(BitReader(checkedRange(global, codesAt, word(12))));
  const auto sliceAt = [&](size_t at) {
    return SliceDecoder(checkedRange(level, word(at), word(at + 4)), codes, books).decode(size);
  };
  Image image = sliceAt(recordSize + 4);
  if (word(recordSize + 16) == 0) return image;
  const Image alpha = sliceAt(recordSize + 12);
  for (size_t i = 0; i < image.pixels.size(); ++i) image.pixels[i].a = alpha.pixels[i].g;
  return image;
}

}  // namespace headlight::ktx2
