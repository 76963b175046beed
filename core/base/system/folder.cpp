#include "core/base/system/folder.h"

#include "core/base/error.h"

namespace headlight {
namespace {

/// `above` has the real paths of the folders that lead to this one.
void addFilesBelow(const fs::path& folder, const std::string& prefix, FolderLinks links,
                   std::vector<fs::path>& above, std::vector<std::string>& names) {
  std::error_code error;
  const fs::path real = fs::canonical(folder, error);
  if (std::ranges::count(above, real) > 0) return;
  const std::vector<fs::directory_entry> entries = listFolder(folder, error);
  if (error)
    throw InputError({folder.string()}, "cannot list it: {}; check the path and its permissions",
                     error.message());
  above.push_back(real);
  for (const fs::directory_entry& entry : entries) {
    const std::string name = entry.path().filename().string();
    if (entry.is_directory(error) && (links == FolderLinks::Followed || !entry.is_symlink(error))) {
      addFilesBelow(entry.path(), prefix + name + '/', links, above, names);
    } else if (!name.starts_with("._")) {  // macOS leaves "._x.png" beside a file on a foreign disk.
      names.push_back(prefix + name);
    }
  }
  above.pop_back();
}

}  // namespace

std::vector<std::string> filesBelow(const fs::path& folder, FolderLinks links) {
  std::vector<fs::path> above;
  std::vector<std::string> names;
  addFilesBelow(folder, "", links, above, names);
  std::sort(names.begin(), names.end());
  return names;
}

}  // namespace headlight
