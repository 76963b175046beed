#include "core/base/system/input_file.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include <array>

#include "core/base/error.h"
#include "core/base/system/descriptor.h"
#include "core/base/text/strings.h"

namespace headlight {
namespace {

void refuseStandIn(std::string_view bytes, const Location& where) {
  const std::string_view head = bytes.substr(0, 256);
  const std::string start = lowered(trimmed(replaced(head, "\xEF\xBB\xBF", "")));
  if (start.starts_with("version https://git-lfs")) {
    throw InputError(where, "this is a Git LFS pointer, not the file itself; run 'git lfs pull'");
  }
  const bool markup = start.starts_with('<');
  if (markup &&
      (start.find("<!doctype html") != std::string::npos || start.find("<html") != std::string::npos)) {
    throw InputError(where, "this is a web page (HTML), not the file itself; download the raw file");
  }
}

void checkSize(size_t size, size_t largest, const Location& where) {
  if (size > largest)
    throw InputError(where, "it has {} MiB, past the limit of {} MiB; split it", size >> 20, largest >> 20);
}

std::string readStandardInput(const Location& where) {
  if (isatty(STDIN_FILENO) != 0)
    throw InputError(where,
                     "standard input is a terminal; pipe a file in, as in 'headlight render - < a.glb'");
  std::string bytes;
  while (readSome(STDIN_FILENO, bytes)) {
    if (bytes.size() > limits::packedBytes)
      throw InputError(where, "standard input passes the limit of {} MiB; save it to a file",
                       limits::packedBytes >> 20);
  }
  return bytes;
}

}  // namespace

InputFile::InputFile(std::string content, const Location& where)
    : content_(std::move(content)), bytes_(content_) {
  refuseStandIn(bytes_, where);
}

InputFile::InputFile(const fs::path& path, size_t largest) {
  const Location where{path.string()};
  if (path == standardInput) {
    static const std::string piped = readStandardInput(where);
    checkSize(piped.size(), largest, where);
    refuseStandIn(piped, where);
    bytes_ = piped;
    return;
  }
  // Without O_NONBLOCK, opening a pipe would wait for a writer for ever.
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  struct stat status {};
  if (!file || fstat(file.get(), &status) != 0) {
    if (errno == ENOENT) throw InputError(where, "no such file; check the path and its spelling");
    throw InputError(where, "cannot open it: {}; check the path and its permissions", systemMessage(errno));
  }
  if (S_ISDIR(status.st_mode)) throw InputError(where, "this is a folder; name a file in it");
  if (!S_ISREG(status.st_mode)) throw InputError(where, "this is not a regular file; save it to one first");
  const auto size = static_cast<size_t>(status.st_size);
  checkSize(size, largest, where);
  if (size == 0) return;
  std::array<char, 256> head{};
  const ssize_t length = pread(file.get(), head.data(), head.size(), 0);
  if (length < 0) throw InputError(where, "cannot read it: {}; check the disk", systemMessage(errno));
  refuseStandIn({head.data(), static_cast<size_t>(length)}, where);
  const void* mapping = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file.get(), 0);
  if (mapping == MAP_FAILED) throw MachineError("cannot read {}: {}", where.file, systemMessage(errno));
  bytes_ = {static_cast<const char*>(mapping), size};
  isMapped_ = true;
  version_ = FileVersion::of(status);
  watchMapping(bytes_, path, version_);
}

InputFile::~InputFile() {
  if (!isMapped_) return;
  forgetMapping(bytes_);
  munmap(const_cast<char*>(bytes_.data()), bytes_.size());
}

void InputFile::release(std::string_view part) {
  const size_t intoPage = reinterpret_cast<uintptr_t>(part.data()) % static_cast<size_t>(getpagesize());
  madvise(const_cast<char*>(part.data() - intoPage), part.size() + intoPage, MADV_DONTNEED);
}

std::string endingOf(const fs::path& path) {
  return lowered(path.extension().string());
}

}  // namespace headlight
