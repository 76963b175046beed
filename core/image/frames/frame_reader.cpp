#include "core/image/frames/frame_reader.h"

#include <stb/stb_image.h>

#include <glm/gtc/packing.hpp>
#include <utility>

#include "core/image/codecs/decode.h"
#include "core/image/codecs/exr.h"
#include "core/image/codecs/png.h"
#include "core/image/codecs/png_decoder.h"
#include "core/image/codecs/pnm.h"
#include "core/image/codecs/tiff.h"
#include "core/image/codecs/webp.h"

namespace headlight {
namespace {

class OneFrame : public FrameReader {
 public:
  explicit OneFrame(StoredFrame frame) : frame_(std::move(frame)) {}

  std::optional<StoredFrame> next() override { return std::exchange(frame_, std::nullopt); }

 private:
  std::optional<StoredFrame> frame_;
};

bool isAnimatedWebp(std::string_view bytes) {
  bool isAnimated = false;
  if (bytes.starts_with("RIFF"))
    forEachWebpChunk(
        bytes, [&](std::string_view name, std::string_view) { isAnimated = isAnimated || name == "ANIM"; });
  return isAnimated;
}

int stbLength(std::string_view bytes) {
  return static_cast<int>(std::min<size_t>(bytes.size(), INT32_MAX));
}

}  // namespace

bool NumberImage::storeAsType(std::string_view type) {
  if (type == "f2") {
    itemSize = 2;
    read = [](const char* item) {
      return double{glm::unpackHalf1x16(load<uint16_t>(item, std::endian::native))};
    };
  }
  if (type == "f4") storeAs<float>();
  if (type == "f8") storeAs<double>();
  if (type == "u1" || type == "b1") storeAs<uint8_t>();
  if (type == "u2") storeAs<uint16_t>();
  if (type == "u4") storeAs<uint32_t>();
  if (type == "u8") storeAs<uint64_t>();
  if (type == "i1") storeAs<int8_t>();
  if (type == "i2") storeAs<int16_t>();
  if (type == "i4") storeAs<int32_t>();
  if (type == "i8") storeAs<int64_t>();
  return read != nullptr;
}

NumberImage levelsOf(const DeepImage& deep) {
  NumberImage image{.kind = NumberImage::Kind::Levels, .size = deep.size, .channels = 4};
  image.storeAs<uint16_t>();
  image.bytes.assign(reinterpret_cast<const char*>(deep.pixels.data()),
                     deep.pixels.size() * sizeof(deep.pixels[0]));
  return image;
}

std::unique_ptr<FrameReader> oneFrame(StoredFrame frame) {
  return std::make_unique<OneFrame>(std::move(frame));
}

std::unique_ptr<FrameReader> readFrames(std::string_view bytes, const Location& where, Log& log) {
  if (bytes.starts_with("GIF8")) return readGifFrames(bytes, where);
  if (!pngChunkData(pngChunks(bytes), "acTL").empty()) return readApngFrames(bytes, where);
  if (isAnimatedWebp(bytes)) return readWebpFrames(bytes, where);
  if (isExr(bytes)) return readExrFrames(bytes, where, log);
  if (isTiff(bytes)) return readTiffFrames(bytes, where);
  StoredFrame frame;
  const auto isDeep = [&] { return stbi_is_16_bit_from_memory(unsignedBytes(bytes), stbLength(bytes)) != 0; };
  if (bytes.starts_with("\x93NUMPY")) {
    frame.numbers = decodeNpy(bytes, where);
  } else if (where.file.ends_with(".npy")) {
    throw InputError(where, "this is not a NumPy array; save it again with numpy.save");
  } else if (const std::optional<DeepImage> pnm = decodeScaledPnm(bytes, where); pnm && isDeep()) {
    frame.numbers = levelsOf(*pnm);
  } else if (pngHeader(bytes).value_or(PngHeader()).is16Bit) {
    frame.numbers = levelsOf(decodeDeepPng(bytes, where));
  } else if (isDeep() || stbi_is_hdr_from_memory(unsignedBytes(bytes), stbLength(bytes)) != 0) {
    throw InputError(
        where,
        "this kind of picture is not read at its whole depth; save it as a PNG, a TIFF, an EXR or a .npy");
  } else {
    frame.image = decodeImage(bytes, where);
  }
  return oneFrame(std::move(frame));
}

}  // namespace headlight
