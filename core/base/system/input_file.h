#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "core/base/error.h"
#include "core/base/limits.h"
#include "core/base/system/steady_inputs.h"

namespace headlight {

namespace fs = std::filesystem;

/// The bytes of a file that the user named. Throws InputError for one that is missing, unreadable, too
/// large, or a stand-in for the real thing (a Git LFS pointer, a web page).
class InputFile {
 public:
  explicit InputFile(const fs::path& path, size_t largest = limits::fileBytes);
  /// A file that was unpacked into memory.
  InputFile(std::string content, const Location& where);
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile();

  std::string_view bytes() const { return bytes_; }

  bool isMapped() const { return isMapped_; }
  /// The state that a mapped file had when it was opened.
  const FileVersion& version() const { return version_; }

  /// Lets the system take back the memory of a mapped file's part that has been read. It can be read again.
  static void release(std::string_view part);

 private:
  std::string content_;
  std::string_view bytes_;
  bool isMapped_ = false;
  FileVersion version_;
};

/// The name by which InputFile reads standard input, as often as it is asked to.
constexpr std::string_view standardInput = "-";

/// The ending of a file's name in lower case, with its dot.
std::string endingOf(const fs::path& path);

}  // namespace headlight
