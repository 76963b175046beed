#include "core/formats/containers/archive.h"

#include "core/base/text/strings.h"

namespace headlight {
namespace {

/// Whether an entry is a folder, a hidden file, or what macOS adds to each file.
bool isClutter(const std::string& name) {
  const size_t last = name.rfind('/') + 1;
  return last == name.size() || name[last] == '.' || name.starts_with("__MACOSX/");
}

/// Taken from the root, "../a" and "/a" are both "a". Nearly every name is plain, and is spared that work.
std::string normalName(const std::string& written) {
  const std::string rooted = "/" + replaced(written, "\\", "/");
  const bool isPlain = rooted.find("/.") == std::string::npos && rooted.find("//") == std::string::npos;
  return (isPlain ? rooted : fs::path(rooted).lexically_normal().string()).substr(1);
}

}  // namespace

Archive::Archive(std::shared_ptr<const InputFile> file, const fs::path& path)
    : file_(std::move(file)), path_(path.lexically_normal()), zip_(file_->bytes(), {path.string()}) {
  size_t index = 0;
  for (const std::string& written : zip_.names()) {
    const std::string name = normalName(written);
    ++index;
    if (isClutter(name)) continue;
    const auto [entry, isNew] = entries_.emplace(path_.string() + '/' + name, index - 1);
    if (isNew) files_.emplace_back(entry->first);
    is3mf_ =
        is3mf_ || (name.rfind('/') == 2 && lowered(name).starts_with("3d/") && endingOf(name) == ".model");
  }
}

bool Archive::isOf(const InputFile& file, const fs::path& path) const {
  return file.isMapped() && file.version() == file_->version() && path.lexically_normal() == path_;
}

bool Archive::covers(const fs::path& path) const {
  return (path.lexically_normal() / "").string().starts_with(path_.string() + "/");
}

std::optional<fs::path> Archive::find(const fs::path& folder, std::string_view written, const Location& where,
                                      Log& log) {
  if (fs::path exact = (folder / written).lexically_normal(); entries_.contains(exact.native())) return exact;
  if (!finder_) {
    std::set<std::string> paths;
    for (const auto& entry : entries_) paths.insert(entry.first);
    finder_.emplace(std::move(paths));
  }
  const std::optional<fs::path> found = finder_->find(folder, written, where, log);
  return found ? std::optional(found->lexically_normal()) : std::nullopt;
}

std::shared_ptr<const InputFile> Archive::open(const fs::path& path) const {
  const auto entry = entries_.find(path.string());
  if (entry == entries_.end()) return nullptr;
  return std::make_shared<const InputFile>(zip_.read(entry->second), Location(path.string()));
}

bool isArchiveName(const fs::path& path) {
  const std::string ending = endingOf(path);
  return ending == ".zip" || ending == ".kmz" || ending == ".zae";
}

}  // namespace headlight
