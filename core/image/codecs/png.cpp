#include "core/image/codecs/png.h"

#include <isa-l/igzip_lib.h>
#include <libdeflate.h>

#include <memory>
#include <span>

#include "core/base/binary/bytes.h"
#include "core/base/error.h"
#include "core/base/system/destination.h"
#include "core/base/vectorised.h"

namespace headlight {
namespace {

constexpr size_t filterOverrun = 4;
constexpr size_t afterPngHeader = 33;

/// PNG's Up filter: trying the others costs far more time than it saves bytes. It writes up to
/// `filterOverrun` bytes past the row.
void filterRow(const Image& image, int y, size_t channels, uint8_t* out) {
  *out++ = y == 0 ? 0 : 2;
  const auto width = static_cast<size_t>(image.width);
  vectorised([=, row = image.row(y), above = image.row(std::max(y - 1, 0))]<int lanes> {
    using Bytes = VectorOf<uint8_t, 16>::Type;
    const Bytes keep = y == 0 ? Bytes{} : ~Bytes{};
    size_t x = 0;
    // Older processors cannot shuffle bytes.
    for (; lanes > 4 && x + 4 <= width; x += 4) {
      Bytes here;
      Bytes before;
      loadLanes(here, row + x);
      loadLanes(before, above + x);
      const Bytes rgba = here - (before & keep);
      const Bytes rgb =
          __builtin_shufflevector(rgba, rgba, 0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 3, 7, 11, 15);
      storeLanes(channels == 4 ? rgba : rgb, out + x * channels);
    }
    for (; x < width; ++x) storeLanes(y == 0 ? row[x] : row[x] - above[x], out + x * channels);
  });
}

}  // namespace

std::string pngChunk(std::string_view name, std::string_view data) {
  std::string chunk = bigEndian(data.size()).append(name).append(data);
  chunk += bigEndian(libdeflate_crc32(0, chunk.data() + 4, chunk.size() - 4));
  return chunk;
}

std::string pngMakersMark() {
  return pngChunk("hdLT", makersMark);
}

std::vector<PngChunk> pngChunks(std::string_view png) {
  std::vector<PngChunk> chunks;
  if (!png.starts_with(pngSignature)) return chunks;
  for (png.remove_prefix(pngSignature.size()); png.size() >= pngChunkFraming;) {
    const size_t length = load<uint32_t>(png.data(), std::endian::big);
    if (length > png.size() - pngChunkFraming) break;
    chunks.push_back({png.substr(4, 4), png.substr(8, length)});
    if (chunks.back().name == "IEND") break;
    png.remove_prefix(length + pngChunkFraming);
  }
  return chunks;
}

std::string_view pngChunkData(const std::vector<PngChunk>& chunks, std::string_view name) {
  const auto found = std::ranges::find(chunks, name, &PngChunk::name);
  return found != chunks.end() ? found->data : "";
}

std::string withPngText(std::string png, std::string_view keyword, std::string_view text) {
  png.insert(afterPngHeader, pngChunk("tEXt", (std::string(keyword) + '\0').append(text)));
  return png;
}

std::string pngText(std::string_view png, std::string_view keyword) {
  for (const auto& [name, data] : pngChunks(png)) {
    if (name == "tEXt" && data.starts_with(std::string(keyword) + '\0'))
      return std::string(data.substr(keyword.size() + 1));
  }
  return "";
}

struct PngEncoder::Deflater {
  isal_zstream stream{};
  std::vector<uint8_t> workspace = std::vector<uint8_t>(ISAL_DEF_LVL1_MEDIUM);
  std::vector<uint8_t> compressed = std::vector<uint8_t>(1 << 16);

  Deflater() {
    isal_deflate_init(&stream);
    stream.level = 1;
    stream.level_buf = workspace.data();
    stream.level_buf_size = ISAL_DEF_LVL1_MEDIUM;
    stream.gzip_flag = IGZIP_ZLIB;
  }

  void compress(std::span<uint8_t> input, bool isLast, std::string& file) {
    stream.next_in = input.data();
    stream.avail_in = static_cast<uint32_t>(input.size());
    stream.end_of_stream = isLast ? 1 : 0;
    while (stream.avail_in > 0 || (isLast && stream.internal_state.state != ZSTATE_END)) {
      stream.next_out = compressed.data();
      stream.avail_out = static_cast<uint32_t>(compressed.size());
      if (isal_deflate(&stream) != COMP_OK)
        throw MachineError("the PNG compressor failed; please report this");
      const std::string_view bytes(reinterpret_cast<const char*>(compressed.data()),
                                   compressed.size() - stream.avail_out);
      if (!bytes.empty()) file += pngChunk("IDAT", bytes);
    }
  }
};

PngEncoder::PngEncoder(ivec2 size, PngLayout layout)
    : size_(size), layout_(layout), deflater_(std::make_unique<Deflater>()) {}

PngEncoder::~PngEncoder() = default;

std::string PngEncoder::add(const Image& rows) {
  const size_t channels = layout_ == PngLayout::Rgba ? 4 : 3;
  return add(rows.height, static_cast<size_t>(rows.width) * channels,
             [&](int y, uint8_t* out) { filterRow(rows, y, channels, out); });
}

std::string PngEncoder::add(int count, size_t rowBytes, const RowFiller& fillRow) {
  std::string file;
  if (added_ == 0) {
    file.append(pngSignature)
        .append(pngChunk("IHDR", bigEndian(static_cast<uint64_t>(size_.x)) +
                                     bigEndian(static_cast<uint64_t>(size_.y)) +
                                     bigEndian(static_cast<uint16_t>(layout_), 2) + bigEndian(0, 3)))
        .append(pngMakersMark());
  }
  const size_t rowSize = 1 + rowBytes;
  const int bandHeight = std::min(count, 16);
  std::vector<uint8_t> band(rowSize * static_cast<size_t>(bandHeight) + filterOverrun);
  for (int top = 0; top < count; top += bandHeight) {
    const int rows = std::min(bandHeight, count - top);
    for (int y = 0; y < rows; ++y) fillRow(top + y, &band[rowSize * static_cast<size_t>(y)]);
    std::span<uint8_t> input = std::span(band).first(rowSize * static_cast<size_t>(rows));
    // Where ISA-L 2.30's fast loop starts a stream, its output depends on the stream's address. A few bytes
    // that are flushed by themselves go another way.
    constexpr size_t opening = 8;
    if (added_ == 0 && input.size() > opening) {
      deflater_->stream.flush = SYNC_FLUSH;
      deflater_->compress(input.first(opening), false, file);
      deflater_->stream.flush = NO_FLUSH;
      input = input.subspan(opening);
    }
    added_ += rows;
    deflater_->compress(input, added_ == size_.y, file);
  }
  if (added_ == size_.y) file += pngChunk("IEND", "");
  return file;
}

std::string encodePng(const Image& image) {
  return PngEncoder(image.size(), image.hasAlpha ? PngLayout::Rgba : PngLayout::Rgb).add(image);
}

}  // namespace headlight
