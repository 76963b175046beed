#include "core/base/system/folder.h"

#include "core/base/error.h"

namespace headlight {
namespace {

/// `above` has the real paths of the folders that lead to this one.
void walkBelow(const FolderEntry& folder, const FolderWalk& walk, std::vector<fs::path> above) {
  std::error_code error;
  const fs::path real = fs::canonical(folder.path, error);
  if (std::ranges::count(above, real) > 0) return;
  above.push_back(real);
  std::vector<fs::directory_entry> entries = listFolder(folder.path, error);
  if (error && !walk.onUnlisted)
    throw InputError({folder.path.string()}, "cannot list it: {}; check the path and its permissions",
                     error.message());
  if (error) walk.onUnlisted(folder);
  if (walk.takesLinksLast)
    std::stable_partition(entries.begin(), entries.end(),
                          [&](const fs::directory_entry& each) { return !each.is_symlink(error); });
  for (const fs::directory_entry& each : entries) {
    const FolderEntry entry{each.path(), folder.below / each.path().filename(), each.is_directory(error),
                            each.is_symlink(error)};
    if (walk.visit(entry) && entry.isFolder) walkBelow(entry, walk, above);
  }
}

}  // namespace

void walkFolder(const fs::path& folder, const FolderWalk& walk) {
  walkBelow({.path = folder, .isFolder = true}, walk, {});
}

std::vector<std::string> filesBelow(const fs::path& folder, FolderLinks links) {
  std::vector<std::string> names;
  const auto visit = [&](const FolderEntry& entry) {
    if (entry.isFolder && (links == FolderLinks::Followed || !entry.isLink)) return true;
    // macOS leaves "._x.png" beside a file on a foreign disk.
    if (!entry.path.filename().string().starts_with("._")) names.push_back(entry.below.string());
    return false;
  };
  walkFolder(folder, {visit});
  std::sort(names.begin(), names.end());
  return names;
}

}  // namespace headlight
