#include "core/base/text/base64.h"

#include <array>
#include <cstdint>

namespace headlight {

std::string fromBase64(std::string_view text) {
  std::array<int, 256> values{};
  values.fill(-1);
  int next = 0;
  for (const char digit :
       std::string_view("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"))
    values[static_cast<uint8_t>(digit)] = next++;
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
