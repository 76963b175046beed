#include "core/base/system/files.h"

#include "core/base/system/input_file.h"
#include "core/base/text/strings.h"

namespace headlight {
namespace {

std::string stampOf(const std::optional<fs::path>& path) {
  std::error_code error;
  if (!path) return "missing";
  return fmt::format("{} {} {}", fs::file_size(*path, error),
                     fs::last_write_time(*path, error).time_since_epoch().count(), path->string());
}

/// Resolves the links and dots in paths, most of which share their folder with the one before.
class PathResolver {
 public:
  fs::path resolve(const fs::path& path) {
    std::error_code error;
    if (fs::is_symlink(path, error)) return fs::weakly_canonical(fs::absolute(path), error);
    if (path.parent_path() != folder_) {
      folder_ = path.parent_path();
      resolved_ = fs::weakly_canonical(fs::absolute(path).parent_path(), error);
      if (error) resolved_ = *folder_;
    }
    return resolved_ / path.filename();
  }

 private:
  std::optional<fs::path> folder_;
  fs::path resolved_;
};

}  // namespace

void Files::addInput(const fs::path& path) {
  if (path == standardInput) return protect("/dev/stdin");
  if (confinement().isLedOut(path)) {
    throw InputError({path.string()}, "a link leads it outside {}, so --confine blocks it; copy the file in",
                     quote(confinement().folder().string()));
  }
  record("", path.string(), path);
}

std::optional<fs::path> Files::find(const fs::path& folder, std::string_view written, const Location& where,
                                    Log& log, NamedBy namedBy) {
  const bool isTrusted = namedBy == NamedBy::User && !confinement().isLedOut(folder / written);
  std::optional<fs::path> found = isTrusted ? ReferenceFinder().find(folder, written, where, log)
                                            : finder_.find(folder, written, where, log);
  for (const auto& [copy, original] : fallbacks_) {
    if (found || folder != copy) continue;
    found = finder_.find(original, written, where, log);
    if (found)
      log.note({}, "a version lacks {}, so {} stands in, and a change in that file is not seen",
               quote(written), quote(found->string()));
  }
  if (written.find('\0') == std::string_view::npos) record(folder, trimmed(written), found);
  if (onFind) onFind({folder, std::string(written), namedBy}, found);
  return found;
}

void Files::record(const fs::path& folder, std::string_view written, const std::optional<fs::path>& found) {
  const bool isNew = stamps_.try_emplace({folder.string(), std::string(written)}, stampOf(found)).second;
  if (isNew && found) protect(*found);
}

std::vector<Dependency> Files::dependencies() const {
  std::vector<Dependency> all;
  all.reserve(stamps_.size());
  for (const auto& [name, stamp] : stamps_) all.push_back({name.first, name.second, stamp});
  return all;
}

bool Files::isCurrent(const Dependency& dependency) {
  Log guesses;
  std::optional<fs::path> path = fs::path(dependency.folder) / dependency.written;
  // What the user named may lie outside the confinement, so the plain name is tried first.
  if (stampOf(path) != dependency.stamp || confinement().isLedOut(*path))
    path = finder_.find(dependency.folder, dependency.written, {}, guesses);
  if (path) protect(*path);
  return stampOf(path) == dependency.stamp;
}

void Files::refuseInput(const Destination& output) {
  std::error_code error;
  if (output.path == "-" || !fs::is_regular_file(output.path, error)) return;
  for (; identified_ < inputs_.size(); ++identified_) {
    if (const std::optional<FileId> id = idOf(inputs_[identified_])) inputIds_.insert(*id);
  }
  if (const std::optional<FileId> id = idOf(output.path); id && inputIds_.contains(*id)) {
    throw InputError({output.path.string()},
                     "{} would overwrite this file, which is one of the inputs; choose another name",
                     output.flag);
  }
}

void Files::reserve(std::span<const Destination> outputs) {
  PathResolver resolver;
  std::vector<Destination> existing;
  for (const Destination& output : outputs) {
    std::error_code error;
    const fs::file_status status = fs::status(output.path, error);
    if (output.path.empty() || output.path == "-" || fs::is_other(status)) continue;
    const auto [entry, isNew] = reserved_.try_emplace(resolver.resolve(output.path).string(), output.flag);
    if (!isNew) {
      throw InputError({output.path.string()}, "{} and {} would both write this file; choose another name",
                       entry->second, output.flag);
    }
    if (!fs::is_regular_file(status)) continue;
    refuseInput(output);
    existing.push_back(output);
  }
  if (beforeWriting) beforeWriting(existing);
}

std::unique_ptr<OutputFile> Files::create(const fs::path& path) {
  refuseInput({path});
  return std::make_unique<OutputFile>(path);
}

void Files::write(const fs::path& path, std::string_view bytes) {
  refuseInput({path});
  writeFile(path, bytes);
}

}  // namespace headlight
