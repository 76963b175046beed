#include "core/base/system/descriptor.h"

#include <sys/mman.h>

#include <array>
#include <cerrno>

#include "core/base/error.h"

namespace headlight {

Descriptor memoryFile(std::string_view bytes) {
  Descriptor file(memfd_create("headlight", MFD_CLOEXEC));
  if (!file || !writeAll(file.get(), bytes) || lseek(file.get(), 0, SEEK_SET) != 0)
    throw MachineError("cannot make a file in memory: {}; free some, or raise the limit on file sizes",
                       systemMessage(errno));
  return file;
}

bool writeAll(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(static_cast<size_t>(written));
  }
  return true;
}

bool readSome(int descriptor, std::string& bytes) {
  std::array<char, 1 << 16> buffer;
  const ssize_t count = read(descriptor, buffer.data(), buffer.size());
  if (count > 0) bytes.append(buffer.data(), static_cast<size_t>(count));
  return count > 0 || (count < 0 && errno == EINTR);
}

std::string readFromStart(const Descriptor& file) {
  lseek(file.get(), 0, SEEK_SET);
  return readAll(file.get());
}

std::string readAll(int descriptor) {
  std::string bytes;
  while (readSome(descriptor, bytes)) {
  }
  return bytes;
}

}  // namespace headlight
