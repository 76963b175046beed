#include "core/base/system/destination.h"

#include <fcntl.h>

#include "core/base/system/descriptor.h"

namespace headlight {

bool isPngOfFirstRelease(std::string_view bytes) {
  using namespace std::string_view_literals;
  constexpr size_t dataAt = 41;
  if (!bytes.starts_with("\x89PNG") || bytes.size() < 2 * dataAt || bytes.substr(33, 3) != "\0\0\0"sv)
    return false;
  const auto length = static_cast<uint8_t>(bytes[36]);
  return length <= 20 && bytes.substr(37, 6) == "IDAT\x78\x01" &&
         bytes.substr(dataAt, length).ends_with("\0\0\xFF\xFF"sv);
}

std::string endsOfFile(const fs::path& path) {
  constexpr off_t head = 1024;
  constexpr off_t tail = 64;
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  const auto bytesAt = [&](off_t offset, size_t count) {
    std::string bytes(count, '\0');
    bytes.resize(static_cast<size_t>(std::max<ssize_t>(pread(file.get(), bytes.data(), count, offset), 0)));
    return bytes;
  };
  return bytesAt(0, head) + bytesAt(std::max(head, lseek(file.get(), 0, SEEK_END) - tail), tail);
}

bool hasMakersMark(const fs::path& path) {
  const std::string ends = endsOfFile(path);
  return ends.find(makersMark) != std::string::npos || isPngOfFirstRelease(ends);
}

std::optional<fs::path> Destination::chosenLink() const {
  if (!chosenBelow) return std::nullopt;
  const fs::path steps = path.lexically_normal().lexically_relative((*chosenBelow / ".").lexically_normal());
  const bool isBelow = !steps.empty() && *steps.begin() != "..";
  fs::path reached = isBelow ? *chosenBelow : path.parent_path();
  for (const fs::path& step : isBelow ? steps : path.filename()) {
    if (std::error_code error; fs::is_symlink(reached /= step, error)) return reached;
  }
  return std::nullopt;
}

}  // namespace headlight
