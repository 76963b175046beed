#include "core/image/codecs/png_decoder.h"

#include <isa-l/igzip_lib.h>
#include <spng.h>

#include "core/base/binary/bytes.h"
#include "core/image/checks.h"
#include "core/image/codecs/png.h"

namespace headlight {
namespace {

/// libspng is fed a tidied copy of the file, a chunk at a time, for two reasons. Exporters write oversized
/// palettes and misplaced chunks, which viewers accept and libspng refuses. And its zlib is several times
/// slower than ISA-L, so the pixel data is inflated first, and handed on in deflate's uncompressed blocks.
class PngDecoder {
 public:
  PngDecoder(std::string_view bytes, const Location& where) : where_(where), chunks_(pngChunks(bytes)) {
    const std::optional<PngHeader> header = pngHeader(bytes);
    if (!header) throw damagedImage(where);
    size_ = header->size;
    checkImageSize(size_, bytes.size(), where);
    unread_ = copy_ = chunksBeforePixels();
    isal_inflate_init(inflater_.get());
    // Apple's PNGs lack zlib's header.
    inflater_->crc_flag = chunks_[0].name == "CgBI" ? ISAL_DEFLATE : ISAL_ZLIB;
    if (!context_) throw std::bad_alloc();
    spng_set_crc_action(context_.get(), SPNG_CRC_USE, SPNG_CRC_USE);
    spng_set_png_stream(context_.get(), feed, this);
  }

  ivec2 size() const { return size_; }

  template <typename AnyPixel>
  void decode(std::vector<AnyPixel>& pixels, int flags = 0) {
    check(spng_decode_image(context_.get(), pixels.data(), pixels.size() * sizeof(AnyPixel),
                            sizeof(AnyPixel) == sizeof(Pixel) ? SPNG_FMT_RGBA8 : SPNG_FMT_RGBA16,
                            SPNG_DECODE_TRNS | flags));
  }

  /// Follows decode() with SPNG_DECODE_PROGRESSIVE.
  void decodeRow(Pixel* row) {
    check(spng_decode_row(context_.get(), row, static_cast<size_t>(size_.x) * sizeof(Pixel)));
  }

 private:
  std::string chunksBeforePixels() const {
    const std::string_view header = pngChunkData(chunks_, "IHDR");
    std::string start = std::string(pngSignature) + pngChunk("IHDR", header);
    std::string transparency(pngChunkData(chunks_, "tRNS"));
    if (header[9] == SPNG_COLOR_TYPE_INDEXED) {
      const size_t colors = size_t{1} << std::clamp<int>(header[8], 1, 8);
      start += pngChunk("PLTE", pngChunkData(chunks_, "PLTE").substr(0, 3 * colors));
      transparency = transparency.substr(0, colors);
    } else if (header[8] < 16 && !transparency.empty()) {
      transparency[0] = 0;  // libspng does not mask the unused bits of a clear grey.
    }
    if (!transparency.empty()) start += pngChunk("tRNS", transparency);
    return start + pngChunk("IDAT", "\x78\x01");  // These bytes are zlib's header.
  }

  /// Makes the next IDAT, which holds one uncompressed block. It is false if no data is left.
  bool inflateBlock() {
    constexpr size_t blockAt = 8 + 5;
    copy_.resize(blockAt + UINT16_MAX);
    inflater_->next_out = reinterpret_cast<uint8_t*>(&copy_[blockAt]);
    inflater_->avail_out = UINT16_MAX;
    // An error only ends the data, since a wrong checksum after the last row spoils no pixel.
    while (!hasEnded_ && inflater_->avail_out > 0) {
      hasEnded_ = isal_inflate(inflater_.get()) != ISAL_DECOMP_OK ||
                  inflater_->block_state == ISAL_BLOCK_FINISH ||
                  (inflater_->avail_out > 0 && !offerNextChunk());
    }
    const size_t size = UINT16_MAX - inflater_->avail_out;
    copy_.replace(0, blockAt,
                  bigEndian(5 + size) + "IDAT" + '\0' + littleEndian(size, 2) + littleEndian(~size, 2));
    copy_.resize(blockAt + size + 4);
    unread_ = copy_;
    return size > 0;
  }

  bool offerNextChunk() {
    while (nextChunk_ < chunks_.size() && chunks_[nextChunk_].name != "IDAT") ++nextChunk_;
    if (nextChunk_ == chunks_.size()) return false;
    const std::string_view data = chunks_[nextChunk_++].data;
    inflater_->next_in = reinterpret_cast<uint8_t*>(const_cast<char*>(data.data()));
    inflater_->avail_in = static_cast<uint32_t>(data.size());
    return true;
  }

  /// libspng never reads across the end of a chunk.
  static int feed(spng_ctx* /*context*/, void* decoder, void* out, size_t wanted) {
    auto& self = *static_cast<PngDecoder*>(decoder);
    if ((self.unread_.empty() && !self.inflateBlock()) || self.unread_.size() < wanted) return SPNG_IO_EOF;
    self.unread_.remove_prefix(self.unread_.copy(static_cast<char*>(out), wanted));
    return SPNG_OK;
  }

  void check(int status) const {
    if (status == SPNG_EMEM) throw std::bad_alloc();
    if (status != SPNG_OK && status != SPNG_EOI) throw damagedImage(where_);
  }

  const Location& where_;
  ivec2 size_{0};
  std::vector<PngChunk> chunks_;
  size_t nextChunk_ = 0;
  std::unique_ptr<inflate_state> inflater_ = std::make_unique<inflate_state>();
  bool hasEnded_ = false;
  /// The piece of the tidied copy that libspng is reading, and what is left of that piece.
  std::string copy_;
  std::string_view unread_;
  std::unique_ptr<spng_ctx, void (*)(spng_ctx*)> context_{spng_ctx_new(SPNG_CTX_IGNORE_ADLER32),
                                                          spng_ctx_free};
};

}  // namespace

std::optional<PngHeader> pngHeader(std::string_view bytes) {
  const std::vector<PngChunk> chunks = pngChunks(bytes);
  const std::string_view header = pngChunkData(chunks, "IHDR");
  if (header.size() != 13) return std::nullopt;
  constexpr char withAlpha = 4;
  return PngHeader{
      .size = {load<int32_t>(header.data(), std::endian::big), load<int32_t>(&header[4], std::endian::big)},
      .is16Bit = header[8] == 16,
      .isInterlaced = header[12] != 0,
      .mayHaveAlpha = (header[9] & withAlpha) != 0 || !pngChunkData(chunks, "tRNS").empty()};
}

Image decodePng(std::string_view bytes, const Location& where) {
  PngDecoder decoder(bytes, where);
  Image image(decoder.size(), true);
  decoder.decode(image.pixels);
  return image;
}

DeepImage decodeDeepPng(std::string_view bytes, const Location& where) {
  PngDecoder decoder(bytes, where);
  DeepImage image{decoder.size(), std::vector<DeepPixel>(areaOf(decoder.size()))};
  decoder.decode(image.pixels);
  return image;
}

void decodePngBands(std::string_view bytes, const Location& where,
                    const std::function<void(int top, std::span<Pixel> rows)>& sink) {
  PngDecoder decoder(bytes, where);
  Image band({decoder.size().x, 16}, true);
  decoder.decode(band.pixels, SPNG_DECODE_PROGRESSIVE);
  for (int top = 0; top < decoder.size().y; top += band.height) {
    const int rows = std::min(band.height, decoder.size().y - top);
    for (int y = 0; y < rows; ++y) decoder.decodeRow(band.row(y));
    sink(top, std::span(band.pixels).first(areaOf({band.width, rows})));
  }
}

}  // namespace headlight
