#pragma once

#include <algorithm>
#include <filesystem>
#include <string>
#include <vector>

namespace headlight {

namespace fs = std::filesystem;

/// A folder's entries, sorted so that every machine has the same order. An error leaves the list short.
inline std::vector<fs::directory_entry> listFolder(const fs::path& folder, std::error_code& error) {
  std::vector<fs::directory_entry> entries;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error))
    entries.push_back(*entry);
  std::sort(entries.begin(), entries.end());
  return entries;
}

/// Whether a relative path names a hidden file, or leads through a hidden folder.
inline bool isHiddenPath(const fs::path& path) {
  return std::any_of(path.begin(), path.end(),
                     [](const fs::path& step) { return step.string().starts_with('.'); });
}

enum class FolderLinks { Listed, Followed };

/// All below a folder but the folders themselves, as sorted paths relative to it. A link that leads back to a
/// folder above it is not followed. Throws InputError.
std::vector<std::string> filesBelow(const fs::path& folder, FolderLinks links);

/// The absolute path, with no links, dots or final slash. It need not exist.
inline fs::path resolvedPath(const fs::path& path) {
  std::error_code error;
  const fs::path whole = fs::current_path(error) / path;
  fs::path resolved = fs::weakly_canonical(whole, error);
  if (error) resolved = whole.lexically_normal();
  return resolved.has_filename() ? resolved : resolved.parent_path();
}

}  // namespace headlight
