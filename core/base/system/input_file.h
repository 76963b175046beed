#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "core/base/limits.h"

namespace headlight {

namespace fs = std::filesystem;

/// The bytes of a file that the user named. Throws InputError for one that is missing, unreadable, too
/// large, or a stand-in for the real thing (a Git LFS pointer, a web page).
class InputFile {
 public:
  explicit InputFile(const fs::path& path, size_t largest = limits::fileBytes);
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile();

  std::string_view bytes() const { return bytes_; }

  /// Lets the system take back the memory of a part that has been read. It can still be read again.
  static void release(std::string_view part);

 private:
  std::string_view bytes_;
};

/// The ending of a file's name in lower case, with its dot.
std::string endingOf(const fs::path& path);

}  // namespace headlight
