#include "core/formats/containers/archive.h"

#include "core/base/text/strings.h"
#include "core/formats/formats.h"

namespace headlight {
namespace {

/// Folders, and what macOS adds to each file.
bool isClutter(const fs::path& name) {
  return !name.has_filename() || name.filename().string().starts_with('.') || *name.begin() == "__MACOSX";
}

bool isUsdLayer(const fs::path& path) {
  const Format* format = findFormat(path);
  return format != nullptr && format->read == readUsd && endingOf(path) != ".usdz";
}

}  // namespace

Archive::Archive(std::shared_ptr<const InputFile> file, const fs::path& path)
    : file_(std::move(file)), path_(path.lexically_normal()), zip_(file_->bytes(), {path.string()}) {
  std::set<std::string> paths;
  size_t index = 0;
  for (const std::string& written : zip_.names()) {
    // Taken from the root, "../a" and "/a" are both "a".
    const fs::path name = fs::path("/" + replaced(written, "\\", "/")).lexically_normal().relative_path();
    const fs::path whole = path_ / name;
    if (!isClutter(name) && entries_.emplace(whole.string(), index).second) {
      files_.push_back(whole);
      paths.insert(whole.string());
    }
    ++index;
  }
  finder_ = ReferenceFinder(std::move(paths));
}

bool Archive::covers(const fs::path& path) const {
  return (path.lexically_normal() / "").string().starts_with(path_.string() + "/");
}

bool Archive::is3mf() const {
  return std::any_of(files_.begin(), files_.end(), [&](const fs::path& file) {
    return endingOf(file) == ".model" &&
           lowered(file.parent_path().lexically_relative(path_).string()) == "3d";
  });
}

std::vector<fs::path> Archive::models() const {
  if (const auto layer = std::find_if(files_.begin(), files_.end(), isUsdLayer); layer != files_.end()) {
    if (endingOf(path_) == ".usdz" || (layer == files_.begin() && !isArchiveName(path_))) return {*layer};
  }
  std::vector<fs::path> found;
  std::copy_if(files_.begin(), files_.end(), std::back_inserter(found), findFormat);
  if (found.empty()) std::copy_if(files_.begin(), files_.end(), std::back_inserter(found), isArchiveName);
  if (files_.size() == 1 && !files_[0].has_extension()) return files_;
  std::sort(found.begin(), found.end());
  return found;
}

std::optional<fs::path> Archive::find(const fs::path& folder, std::string_view written, const Location& where,
                                      Log& log) {
  const std::optional<fs::path> found = finder_.find(folder, written, where, log);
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
