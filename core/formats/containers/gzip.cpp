#include "core/formats/containers/gzip.h"

#include <isa-l/igzip_lib.h>

#include <functional>
#include <memory>

#include "core/base/limits.h"

namespace headlight {
namespace {

void inflateMembers(std::string_view bytes, const Location& where,
                    const std::function<void(std::string_view)>& sink) {
  const auto state = std::make_unique<inflate_state>();
  std::string piece(1 << 18, '\0');
  while (isGzip(bytes)) {
    isal_inflate_init(state.get());
    state->crc_flag = ISAL_GZIP;
    while (state->block_state != ISAL_BLOCK_FINISH) {
      const size_t offered = std::min<size_t>(bytes.size(), 1 << 30);
      state->next_in = reinterpret_cast<uint8_t*>(const_cast<char*>(bytes.data()));
      state->avail_in = static_cast<uint32_t>(offered);
      state->next_out = reinterpret_cast<uint8_t*>(piece.data());
      state->avail_out = static_cast<uint32_t>(piece.size());
      const bool isSound = isal_inflate(state.get()) == ISAL_DECOMP_OK;
      const size_t made = piece.size() - state->avail_out;
      if (!isSound || (made == 0 && state->avail_in == offered && state->block_state != ISAL_BLOCK_FINISH))
        throw InputError(where, "the gzip data is damaged or cut short; copy it again");
      bytes.remove_prefix(offered - state->avail_in);
      sink({piece.data(), made});
    }
  }
}

}  // namespace

std::string gunzip(std::string_view bytes, const Location& where) {
  // The stated size cannot be trusted. What packs suspiciously well is measured before it is kept.
  const size_t plausible = bytes.size() * 32;
  std::string content;
  size_t size = 0;
  inflateMembers(bytes, where, [&](std::string_view piece) {
    size += piece.size();
    if (size > limits::packedBytes)
      throw InputError(where, "unpacked, it passes the limit of {} MiB; unpack it first",
                       limits::packedBytes >> 20);
    if (size <= plausible) content += piece;
  });
  if (size <= plausible) return content;
  content.clear();
  content.reserve(size);
  inflateMembers(bytes, where, [&](std::string_view piece) { content += piece; });
  return content;
}

}  // namespace headlight
