// The implementations of the stb headers, with libdeflate doing PNG's compression and checksums.
#include <libdeflate.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <memory>

namespace {

unsigned char* compressWithLibdeflate(unsigned char* data, int size, int* compressedSize, int /*level*/) {
  thread_local const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> compressor(
      libdeflate_alloc_compressor(6), libdeflate_free_compressor);
  if (!compressor) return nullptr;
  const size_t bound = libdeflate_zlib_compress_bound(compressor.get(), static_cast<size_t>(size));
  auto* compressed = static_cast<unsigned char*>(std::malloc(bound));
  if (compressed == nullptr) return nullptr;
  *compressedSize = static_cast<int>(
      libdeflate_zlib_compress(compressor.get(), data, static_cast<size_t>(size), compressed, bound));
  return compressed;
}

void* resizeBlock(void* old, size_t oldSize, size_t size) {
  void* block = operator new(size, std::nothrow);
  if (block == nullptr || old == nullptr) return block;
  std::memcpy(block, old, std::min(oldSize, size));
  operator delete(old);
  return block;
}

}  // namespace

#define STBIW_ZLIB_COMPRESS compressWithLibdeflate
#define STBIW_CRC32(buffer, length) libdeflate_crc32(0, buffer, static_cast<size_t>(length))
#define STBI_WRITE_NO_STDIO
#define STB_IMAGE_WRITE_IMPLEMENTATION
#include <stb/stb_image_write.h>

// Through operator new, which gives a large block huge pages.
#define STBI_MALLOC(size) operator new(size, std::nothrow)
#define STBI_FREE(block) operator delete(block)
#define STBI_REALLOC_SIZED resizeBlock
#define STBI_NO_STDIO
#define STBI_NO_PIC
#define STBI_NO_PNG
#define STB_IMAGE_IMPLEMENTATION
#include <stb/stb_image.h>
#undef STB_IMAGE_IMPLEMENTATION  // The linter reads this file joined with others that include it.

#define STB_IMAGE_RESIZE_IMPLEMENTATION
#include <stb/stb_image_resize.h>
