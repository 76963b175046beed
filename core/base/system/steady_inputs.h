#pragma once

#include <sys/stat.h>

#include <filesystem>
#include <functional>
#include <string_view>

// Inputs are mapped into memory, so another program may change or empty one while it is being read.
namespace headlight {

/// What tells one state of a file from another.
struct FileVersion {
  dev_t device = 0;
  ino_t inode = 0;
  off_t size = 0;
  std::pair<time_t, long> modified;

  static FileVersion of(const struct stat& status) {
    return {status.st_dev, status.st_ino, status.st_size, {status.st_mtim.tv_sec, status.st_mtim.tv_nsec}};
  }
  bool operator==(const FileVersion&) const = default;
};

/// From now on, bytes that the file has lost read as zeros, where they would have killed the process.
void watchMapping(std::string_view bytes, const std::filesystem::path& path, const FileVersion& version);
void forgetMapping(std::string_view bytes);

/// Runs `read`. Throws InputError, in place of anything that `read` throws, if a file that it opened has
/// changed meanwhile. Calls do not overlap.
void withSteadyInputs(const std::function<void()>& read);

}  // namespace headlight
