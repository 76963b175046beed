#include "core/formats/3mf/paint.h"

#include <charconv>

namespace headlight::three_mf {
namespace {

using Shares = std::array<vec3, 3>;

/// The pieces that halving one, two or three sides makes, in the order in which they are read.
std::vector<Shares> splitTriangle(const Shares& whole, size_t sides, size_t special) {
  const vec3 a = whole[special % 3];
  const vec3 b = whole[(special + 1) % 3];
  const vec3 c = whole[(special + 2) % 3];
  const vec3 ab = (a + b) / 2.0F;
  const vec3 bc = (b + c) / 2.0F;
  const vec3 ca = (c + a) / 2.0F;
  if (sides == 1) return {{bc, c, a}, {a, b, bc}};
  if (sides == 2) return {{b, c, ca}, {ab, b, ca}, {a, ab, ca}};
  return {{ab, bc, ca}, {bc, c, ca}, {ab, b, bc}, {a, ab, ca}};
}

}  // namespace

/// The digits are read from the last. The low two bits of one count the sides that are halved. The high two
/// say which side is special, or for a whole piece its filament, where 3 means that further digits add to it.
std::optional<std::vector<PaintedPiece>> decodePaint(std::string_view code) {
  bool isSound = true;
  const auto takeDigit = [&] {
    size_t digit = 0;
    isSound = isSound && !code.empty() &&
              std::from_chars(&code.back(), &code.back() + 1, digit, 16).ec == std::errc();
    if (isSound) code.remove_suffix(1);
    return digit;
  };
  std::vector<PaintedPiece> pieces;
  std::vector<Shares> waiting = {{vec3(1, 0, 0), vec3(0, 1, 0), vec3(0, 0, 1)}};
  while (isSound && !waiting.empty()) {
    const Shares piece = waiting.back();
    waiting.pop_back();
    const size_t digit = takeDigit();
    if (digit % 4 != 0) {
      const std::vector<Shares> children = splitTriangle(piece, digit % 4, digit / 4);
      waiting.insert(waiting.end(), children.rbegin(), children.rend());
      continue;
    }
    size_t filament = digit / 4;
    for (size_t more = filament == 3 ? 15 : 0; more == 15; filament += more) more = takeDigit();
    pieces.push_back({piece, filament});
  }
  return isSound ? std::optional(std::move(pieces)) : std::nullopt;
}

}  // namespace headlight::three_mf
