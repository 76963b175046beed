#include "core/base/binary/zstandard.h"

#include <zstd.h>

#include <memory>
#include <utility>

#include "core/base/late_library.h"
#include "core/base/limits.h"

namespace headlight {

std::optional<std::string> unpackZstandard(std::string_view packed, size_t size, const Location& user) {
  static const LateLibrary libzstd(ZSTD_LIBRARY);
  libzstd.require(user, ZSTD_PACKAGE);
  const std::unique_ptr<ZSTD_DStream, size_t (*)(ZSTD_DStream*)> stream(
      LATE_FUNCTION(libzstd, ZSTD_createDStream)(), LATE_FUNCTION(libzstd, ZSTD_freeDStream));
  if (!stream) throw std::bad_alloc();
  constexpr size_t bestRatio = 1 << 15;
  if (size / bestRatio > packed.size() || size > limits::packedBytes) return std::nullopt;
  std::string bytes(size, '\0');
  ZSTD_inBuffer in{packed.data(), packed.size(), 0};
  ZSTD_outBuffer out{bytes.data(), size, 0};
  for (size_t progress = SIZE_MAX; out.pos < size;) {
    const size_t status = LATE_FUNCTION(libzstd, ZSTD_decompressStream)(stream.get(), &out, &in);
    if (LATE_FUNCTION(libzstd, ZSTD_isError)(status) != 0 ||
        std::exchange(progress, in.pos + out.pos) == in.pos + out.pos)
      return std::nullopt;
  }
  return bytes;
}

}  // namespace headlight
