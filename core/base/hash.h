#pragma once

#include <cstdint>
#include <string_view>

namespace headlight {

/// Spreads every bit of a number over the whole result (the finaliser of SplitMix64).
constexpr uint64_t scramble(uint64_t x) {
  x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
  x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
  return x ^ (x >> 31);
}

/// This hash is in receipts, goldens and cameras that users keep, so it must never change.
constexpr uint64_t hashOf(std::string_view text) {
  uint64_t hash = text.size();
  for (const char c : text) hash = scramble(hash + static_cast<uint8_t>(c));
  return hash;
}

}  // namespace headlight
