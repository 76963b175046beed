#include "cli/memory.h"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <bit>
#include <cerrno>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <new>

#include "core/base/parallel.h"

// The sanitizers bring their own allocator.
#if defined(__GLIBC__) && !defined(HEADLIGHT_SANITIZED)

namespace {

constexpr int largeBlock = 6 << 20;

bool wantsHugePages = false;

/// Whether this is a virtual machine that gives its free huge pages back to its host, and so waits
/// milliseconds to have one again. It keeps its small pages.
bool reportsFreePages() {
  constexpr size_t reportingBit = 5;  // VIRTIO_BALLOON_F_PAGE_REPORTING
  std::error_code error;
  for (const auto& device :
       std::filesystem::directory_iterator("/sys/bus/virtio/drivers/virtio_balloon", error)) {
    std::string features;
    std::ifstream(device.path() / "features") >> features;
    if (features.size() > reportingBit && features[reportingBit] == '1') return true;
  }
  return false;
}

void advise(void* block, size_t size, int advice) {
  const size_t intoPage = reinterpret_cast<uintptr_t>(block) % static_cast<size_t>(getpagesize());
  madvise(static_cast<char*>(block) - intoPage, size + intoPage, advice);
}

void askForHugePages(void* block, size_t size) {
  if (wantsHugePages) advise(block, size, MADV_HUGEPAGE);
}

/// Linux before 5.14 refuses, and the pages come one by one as they are written.
void takePagesOnAllCores(void* block, size_t size) {
  constexpr int populateForWriting = 23;  // MADV_POPULATE_WRITE
  headlight::parallelBatches(size, 2 << 20, [&](size_t first, size_t end) {
    advise(static_cast<char*>(block) + first, end - first, populateForWriting);
  });
}

}  // namespace

void* operator new(size_t size) {
  void* block = std::malloc(size);
  if (block == nullptr) throw std::bad_alloc();
  if (size >= largeBlock) askForHugePages(block, size);
  return block;
}

/// The software driver takes its textures and buffers from here, and clears each on one thread.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int posix_memalign(void** memptr, size_t alignment, size_t size) noexcept {
  if (alignment % sizeof(void*) != 0 || !std::has_single_bit(alignment)) return EINVAL;
  void* found = memalign(alignment, size);
  if (found == nullptr) return ENOMEM;
  *memptr = found;
  if (size < largeBlock) return 0;
  askForHugePages(found, size);
  try {
    takePagesOnAllCores(found, size);
  } catch (const std::exception&) {
    // There was no room for a thread, and the block is good without.
  }
  return 0;
}

void operator delete(void* block) noexcept {
  std::free(block);
}

void operator delete(void* block, size_t /*size*/) noexcept {
  std::free(block);
}

void headlight::cli::tuneMemory() {
  wantsHugePages = !reportsFreePages();
  // The driver calls malloc itself, so the heap that it will draw on is set aside and marked here.
  constexpr int piece = 30 << 20;
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_MMAP_THRESHOLD, piece + (1 << 20));
  mallopt(M_TRIM_THRESHOLD, 3 * piece);
  for (void* block : std::array{std::malloc(piece), std::malloc(piece)}) {
    if (block != nullptr) askForHugePages(block, piece);
    std::free(block);
  }
  mallopt(M_MMAP_THRESHOLD, largeBlock);
}

#else

void headlight::cli::tuneMemory() {}

#endif
