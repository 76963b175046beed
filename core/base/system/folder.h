#pragma once

#include <algorithm>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace headlight {

namespace fs = std::filesystem;

/// A folder's entries, sorted so that every machine has the same order. An error leaves the list short.
inline std::vector<fs::directory_entry> listFolder(const fs::path& folder, std::error_code& error) {
  std::vector<fs::directory_entry> entries;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error))
    entries.push_back(*entry);
  std::ranges::sort(
      entries, {}, [](const fs::directory_entry& entry) -> auto& { return entry.path().native(); });
  return entries;
}

/// Whether a relative path names a hidden file, or leads through a hidden folder.
inline bool isHiddenPath(const fs::path& path) {
  return std::any_of(path.begin(), path.end(),
                     [](const fs::path& step) { return step.string().starts_with('.'); });
}

struct FolderEntry {
  fs::path path;
  /// Its path relative to the folder where the walk began.
  fs::path below;
  /// It is a folder, or a link to one.
  bool isFolder = false;
  bool isLink = false;
};

struct FolderWalk {
  /// Takes each entry, and says whether to enter it if it is a folder.
  std::function<bool(const FolderEntry&)> visit;
  /// Takes a folder that cannot be listed. Without this, the walk throws InputError.
  std::function<void(const FolderEntry&)> onUnlisted;
  /// In each folder, the links are visited after the other entries.
  bool takesLinksLast = false;
};

/// Goes through all below a folder, depth first and by name. It never enters a folder that it is already in.
void walkFolder(const fs::path& folder, const FolderWalk& walk);

enum class FolderLinks { Listed, Followed };

/// All below a folder but the folders themselves, as sorted paths relative to it. Throws InputError.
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
