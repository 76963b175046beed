#include "core/image/codecs/pnm.h"

#include "core/base/binary/bytes.h"
#include "core/base/text/strings.h"
#include "core/image/checks.h"

namespace headlight {
namespace {

/// Takes the number that follows any white space and comments; 0 if there is none.
int takeHeaderNumber(std::string_view& rest) {
  while (!rest.empty() && (isSpace(rest[0]) || rest[0] == '#'))
    rest.remove_prefix(rest[0] == '#' ? std::min(rest.find_first_of("\r\n"), rest.size()) : 1);
  int number = 0;
  for (; !rest.empty() && isDigit(rest[0]); rest.remove_prefix(1))
    number = std::min(number * 10 + (rest[0] - '0'), 1 << 24);
  return number;
}

}  // namespace

std::optional<DeepImage> decodeScaledPnm(std::string_view bytes, const Location& where) {
  if (!bytes.starts_with("P5") && !bytes.starts_with("P6")) return std::nullopt;
  std::string_view rest = bytes.substr(2);
  DeepImage image;
  for (const int axis : {0, 1}) image.size[axis] = takeHeaderNumber(rest);
  const double white = takeHeaderNumber(rest);
  checkImageSize(image.size, bytes.size(), where);
  if (white == UINT8_MAX) return std::nullopt;
  const size_t channels = bytes[1] == '5' ? 1 : 3;
  const size_t sampleBytes = white > UINT8_MAX ? 2 : 1;
  // One byte of white space ends the header.
  if (white == 0 || white > UINT16_MAX || rest.size() <= areaOf(image.size) * channels * sampleBytes)
    throw damagedImage(where);
  image.pixels.assign(areaOf(image.size), DeepPixel(UINT16_MAX));
  for (size_t i = 0; i < image.pixels.size() * 3; ++i) {
    const char* sample = &rest[1 + sampleBytes * (i * channels / 3)];
    const double level =
        sampleBytes == 2 ? load<uint16_t>(sample, std::endian::big) : static_cast<uint8_t>(*sample);
    image.pixels[i / 3][static_cast<int>(i % 3)] =
        static_cast<uint16_t>(std::lround(std::min(level / white, 1.0) * UINT16_MAX));
  }
  return image;
}

}  // namespace headlight
