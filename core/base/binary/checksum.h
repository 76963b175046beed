#pragma once

#include <isa-l/crc64.h>

#include <string_view>

namespace headlight {

/// CRC-64/XZ, which runs at the speed of memory. Users' receipts and records hold it, so it must never
/// change.
inline uint64_t crc64Of(std::string_view bytes, uint64_t soFar = 0) {
  return crc64_ecma_refl(soFar, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
}

}  // namespace headlight
