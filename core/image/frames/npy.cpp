// NumPy's .npy. An array of any shape is laid out as a picture, whose channels are a last axis of up to 4.
#include <fmt/ranges.h>

#include <numeric>
#include <utility>

#include "core/base/limits.h"
#include "core/base/text/strings.h"
#include "core/image/frames/frame_reader.h"

namespace headlight {
namespace {

/// The text after a key of the header's dictionary.
std::string_view npyValue(std::string_view header, std::string_view key) {
  const size_t colon = header.find(':', header.find(key));
  return colon == std::string_view::npos ? "" : trimmed(header.substr(colon + 1));
}

std::vector<size_t> npyShape(std::string_view text, const Location& where) {
  if (!text.starts_with('('))
    throw InputError(where, "its header has no shape; save it again with numpy.save");
  std::vector<size_t> shape;
  size_t count = 1;
  for (const std::string& side : split(text.substr(1, text.find(')') - 1), ',')) {
    if (trimmed(side).empty()) continue;
    shape.push_back(static_cast<size_t>(std::max(parseInteger(trimmed(side)).value_or(0), 0LL)));
    if (shape.back() == 0 || shape.back() > limits::texturePixels / count || shape.size() > 64)
      throw InputError(where, "it has no values, or more than the limit of {}; check what wrote it",
                       limits::texturePixels);
    count *= shape.back();
  }
  return shape;
}

/// Reorders an array in Fortran order, whose first axis runs fastest.
std::string inRowOrder(std::string_view bytes, const std::vector<size_t>& shape, size_t itemSize) {
  std::string rows(bytes.size(), '\0');
  for (size_t from = 0; from < bytes.size() / itemSize; ++from) {
    size_t to = 0;
    size_t rest = from;
    for (const size_t side : shape) to = to * side + std::exchange(rest, rest / side) % side;
    bytes.copy(&rows[to * itemSize], itemSize, from * itemSize);
  }
  return rows;
}

}  // namespace

NumberImage decodeNpy(std::string_view bytes, const Location& where) {
  const auto cutShort = [&] {
    return InputError(where, "it is shorter than its header says; save or copy it again");
  };
  if (bytes.size() < 12) throw cutShort();
  const size_t start = bytes[6] == 1 ? 10 : 12;
  const size_t length = bytes[6] == 1 ? load<uint16_t>(&bytes[8]) : load<uint32_t>(&bytes[8]);
  if (length > bytes.size() - start) throw cutShort();
  const std::string_view header = bytes.substr(start, length);
  const std::string_view type = npyValue(header, "descr").substr(0, 5);
  NumberImage image;
  if (type.size() < 5 || type[0] != type[4] || !image.storeAsType(type.substr(2, 2)))
    throw InputError(where, "it does not hold plain real numbers; save an array of floats or integers");

  std::vector<size_t> shape = npyShape(npyValue(header, "shape"), where);
  image.layout = fmt::format("the shape ({})", fmt::join(shape, ", "));
  const size_t count = std::accumulate(shape.begin(), shape.end(), size_t{1}, std::multiplies());
  const std::string_view data = bytes.substr(start + length, count * image.itemSize);
  if (data.size() < count * image.itemSize) throw cutShort();
  image.bytes = npyValue(header, "fortran_order").starts_with("True")
                    ? inRowOrder(data, shape, image.itemSize)
                    : std::string(data);
  if (type[1] == (std::endian::native == std::endian::little ? '>' : '<')) {
    for (size_t at = 0; at < data.size(); at += image.itemSize)
      std::reverse(&image.bytes[at], &image.bytes[at + image.itemSize]);
  }
  if (shape.size() > 2 && shape.back() <= 4) {
    image.channels = shape.back();
    shape.pop_back();
  }
  const size_t width = shape.empty() ? 1 : shape.back();
  image.size = ivec2(width, count / image.channels / width);
  return image;
}

}  // namespace headlight
