#include "core/base/text/base64.h"

#include <yaml-cpp/binary.h>

#include <array>
#include <cstdint>

namespace headlight {

std::string toBase64(std::string_view bytes) {
  return YAML::EncodeBase64(reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
}

std::string fromBase64(std::string_view text) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::array<int, 256> values{};
  values.fill(-1);
  int next = 0;
  for (const char digit : digits) values[static_cast<uint8_t>(digit)] = next++;
  values['-'] = 62;
  values['_'] = 63;
  std::string bytes;
  unsigned bits = 0;
  int bitCount = 0;
  for (const char digit : text) {
    const int value = values[static_cast<uint8_t>(digit)];
    if (value < 0) continue;
    bits = bits << 6 | static_cast<unsigned>(value);
    bitCount += 6;
    if (bitCount >= 8) bytes += static_cast<char>(bits >> (bitCount -= 8));
  }
  return bytes;
}

}  // namespace headlight
