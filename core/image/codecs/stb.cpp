// The implementations of the stb headers.
#include <algorithm>
#include <cstring>
#include <new>

namespace {

void* resizeBlock(void* old, size_t oldSize, size_t size) {
  void* block = operator new(size, std::nothrow);
  if (block == nullptr || old == nullptr) return block;
  std::memcpy(block, old, std::min(oldSize, size));
  operator delete(old);
  return block;
}

}  // namespace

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
