#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "core/image/image.h"

namespace headlight {

constexpr std::string_view pngSignature = "\x89PNG\r\n\x1A\n";

/// An 8-bit PNG, RGB or RGBA as the image says, with no timestamp. It is made for speed, a few rows at a
/// time, so it takes a picture of any size.
std::string encodePng(const Image& image);

/// The bit depth and the colour type, as the header has them.
enum class PngLayout : uint16_t { Grey = 0x0800, Grey16 = 0x1000, Rgb = 0x0802, Rgba = 0x0806 };

/// Encodes a picture as its rows come.
class PngEncoder {
 public:
  /// A RowFiller writes a filter type and a row's bytes, and may run four bytes over.
  using RowFiller = std::function<void(int y, uint8_t* out)>;

  PngEncoder(ivec2 size, PngLayout layout);
  PngEncoder(const PngEncoder&) = delete;
  PngEncoder& operator=(const PngEncoder&) = delete;
  ~PngEncoder();

  /// Both overloads take the next rows, and give the file's next bytes.
  std::string add(const Image& rows);
  std::string add(int count, size_t rowBytes, const RowFiller& fillRow);

 private:
  struct Deflater;

  ivec2 size_;
  PngLayout layout_;
  std::unique_ptr<Deflater> deflater_;
  int added_ = 0;
};

/// The PNG with a tEXt chunk added.
std::string withPngText(std::string png, std::string_view keyword, std::string_view text);

/// The text under a keyword; empty if the bytes have none, or are not a PNG.
std::string pngText(std::string_view png, std::string_view keyword);

/// The bytes of a chunk's length, name and checksum.
constexpr size_t pngChunkFraming = 12;

struct PngChunk {
  std::string_view name;
  std::string_view data;
};

/// Lists the whole chunks of a PNG up to its IEND. There are none if the bytes are no PNG.
std::vector<PngChunk> pngChunks(std::string_view png);

/// The data of the first chunk with this name; empty if there is none.
std::string_view pngChunkData(const std::vector<PngChunk>& chunks, std::string_view name);

/// A private chunk that holds makersMark. Its name tells an editor to drop it when the pixels change.
std::string pngMakersMark();

/// A chunk with its length and checksum.
std::string pngChunk(std::string_view name, std::string_view data);

}  // namespace headlight
