// The KTX 2.0 container.
#include "core/image/gpu_formats/ktx2.h"

#include <utility>

#include "core/base/binary/bytes.h"
#include "core/base/binary/zstandard.h"
#include "core/image/checks.h"
#include "core/image/gpu_formats/bit_reader.h"
#include "core/image/gpu_formats/etc1s.h"
#include "core/image/gpu_formats/uastc.h"

namespace headlight {
namespace ktx2 {
namespace {

enum Scheme : uint32_t { Uncompressed, BasisLz, Zstandard };

constexpr uint8_t etc1sModel = 163;
constexpr uint8_t uastcModel = 166;

class ContainerReader {
 public:
  ContainerReader(std::string_view bytes, const Location& where)
      : bytes_(bytes),
        where_(where),
        size_(field<int32_t>(20), std::max(field<int32_t>(24), 1)),
        scheme_(field(44)),
        descriptor_(checkedRange(bytes, field(48), 44)) {
    checkImageSize(size_, SIZE_MAX, where);  // One colour packs into a few bytes at any size.
  }

  Image read() const {
    const auto model = static_cast<uint8_t>(descriptor_[12]);
    Image image = model == etc1sModel && scheme_ == BasisLz ? readEtc1s()
                  : model == uastcModel                     ? readUastc()
                                                            : readPlain();
    const bool startsAtBottom =
        checkedRange(bytes_, field(56), field(60)).find(std::string_view("KTXorientation\0ru", 17)) !=
        std::string_view::npos;
    for (int y = 0; startsAtBottom && y < size_.y / 2; ++y)
      std::swap_ranges(image.row(y), image.row(y + 1), image.row(size_.y - 1 - y));
    return image;
  }

 private:
  template <typename Number = uint32_t>
  Number field(size_t at) const {
    return load<Number>(checkedRange(bytes_, at, sizeof(Number)).data());
  }

  std::string_view rangeAt(size_t at) const {
    return checkedRange(bytes_, field<uint64_t>(at), field<uint64_t>(at + 8));
  }
  std::string_view largestLevel() const { return rangeAt(80); }
  /// What the descriptor's first sample holds.
  int firstChannel() const { return descriptor_[31] & 15; }

  /// The level's first bytes, which are its first image.
  std::string unpacked(size_t size) const {
    const std::string_view level = largestLevel();
    if (scheme_ == Uncompressed) return std::string(checkedRange(level, 0, size));
    if (scheme_ != Zstandard)
      throw InputError(where_, "KTX2 supercompression {} is not read; save it with Zstandard or none",
                       scheme_);
    std::optional<std::string> bytes = unpackZstandard(level, size, where_);
    if (!bytes) throw Damaged();
    return std::move(*bytes);
  }

  /// Basis Universal keeps the two channels of a normal map in its colour and its alpha.
  static Image withTwoChannels(Image image) {
    for (Pixel& pixel : image.pixels) pixel = withNormalZ(pixel.r, pixel.a);
    return image;
  }

  Image readEtc1s() const {
    constexpr int greenAsColor = 4;
    const auto atLeastOne = [&](size_t at) { return std::clamp<size_t>(field(at), 1, 1 << 20); };
    Image image =
        decodeEtc1s(rangeAt(64), atLeastOne(32) * atLeastOne(36) * atLeastOne(40), largestLevel(), size_);
    const bool hasSecondSample = field(52) >= 60;
    return hasSecondSample && field<uint8_t>(field(48) + size_t{47}) % 16 == greenAsColor
               ? withTwoChannels(std::move(image))
               : image;
  }

  Image readUastc() const {
    constexpr int withAlpha = 3;
    constexpr int greenAsAlpha = 5;
    const std::string blocks = unpacked(blockCounts(size_).x * blockCounts(size_).y * 16);
    Image image = imageOfBlocks(size_, [&](size_t block) {
      return decodeUastcBlock({&blocks[block * 16], 16});
    });
    if (firstChannel() == greenAsAlpha) return withTwoChannels(std::move(image));
    for (Pixel& pixel : image.pixels) pixel.a = firstChannel() == withAlpha ? pixel.a : 255;
    return image;
  }

  /// Vulkan's formats of one, three or four bytes, linear or sRGB.
  Image readPlain() const {
    const uint32_t format = field(12);
    const size_t channels = format == 9 || format == 15    ? 1
                            : format == 23 || format == 29 ? 3
                            : format == 37 || format == 43 ? 4
                                                           : 0;
    if (channels == 0)
      throw InputError(where_, "KTX2 in Vulkan format {} is not read; save it as ETC1S or UASTC", format);
    const std::string values = unpacked(areaOf(size_) * channels);
    Image image(size_, true);
    for (size_t i = 0; i < image.pixels.size(); ++i) {
      image.pixels[i] = Pixel(glm::u8vec3(static_cast<uint8_t>(values[i * channels])), 255);
      values.copy(reinterpret_cast<char*>(&image.pixels[i]), channels, i * channels);
    }
    return image;
  }

  std::string_view bytes_;
  const Location& where_;
  ivec2 size_;
  uint32_t scheme_;
  std::string_view descriptor_;
};

}  // namespace
}  // namespace ktx2

Image decodeKtx2(std::string_view bytes, const Location& where) {
  try {
    return ktx2::ContainerReader(bytes, where).read();
  } catch (const ktx2::Damaged&) {
    throw damagedImage(where);
  }
}

}  // namespace headlight
