#include "core/base/system/files.h"

#include "core/base/system/folder.h"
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
    if (fs::is_symlink(path, error)) return resolvedPath(path);
    if (path.parent_path() != folder_) {
      folder_ = path.parent_path();
      resolved_ = resolvedPath(*folder_);
    }
    return resolved_ / path.filename();
  }

 private:
  std::optional<fs::path> folder_;
  fs::path resolved_;
};

}  // namespace

void Files::endJob() {
  Files next(std::move(confinement_));
  next.overwrites = overwrites;
  *this = std::move(next);
}

void Files::addInput(const fs::path& path) {
  if (path == standardInput) return protect("/dev/stdin");
  if (const std::string refusal = confinement_.refusalOf(path); !refusal.empty()) throw InputError(refusal);
  record("", path.string(), path);
}

const Confinement& Files::confinementOf(const std::optional<ModelPlace>& place) {
  if (confinement_.isSet() || !place) return confinement_;
  if (!modelConfinement_ || modelConfinement_->first != *place) modelConfinement_.emplace(*place, *place);
  return modelConfinement_->second;
}

std::optional<fs::path> Files::find(const fs::path& folder, std::string_view written, const Location& where,
                                    Log& log, NamedBy namedBy) {
  const bool isTrusted = namedBy == NamedBy::User && confinement_.refusalOf(folder / written).empty();
  auto [found, refusal] =
      finder_.findWithin(isTrusted ? Confinement() : confinementOf(place_), folder, written, where, log);
  for (const auto& [copy, original] : fallbacks_) {
    if (found) break;
    // An MTL that was borrowed from beside the original names its textures from its own folder.
    const fs::path from = folder == copy ? original.parent_path() : folder;
    found = finder_.findWithin(confinementOf(ModelPlace{original}), from, written, where, log).path;
    if (found) borrowed_.push_back(*found);
    if (found && folder == copy)
      log.note({}, "a version lacks {}, so {} stands in, and a change in that file is not seen",
               quote(written), quote(found->string()));
  }
  // An earlier render of wood.obj, saved as wood.png, must not pass for its missing texture wood.png.
  if (found && place_ && found->filename() == place_->model.filename().replace_extension(".png") &&
      endsOfFile(*found).find(incompleteMark) != std::string::npos)
    found.reset();
  if (!found && !refusal.empty()) {
    ++blockedCount_;
    log.add({located(where, refusal), Log::Severity::Blocked});
  }
  if (written.find('\0') == std::string_view::npos) record(folder, trimmed(written), found);
  if (onFind) onFind({folder, std::string(written), namedBy}, found);
  return found;
}

void Files::record(const fs::path& folder, std::string_view written, const std::optional<fs::path>& found) {
  const auto [entry, isNew] = dependencies_.try_emplace(
      {folder.string(), std::string(written), place_ ? place_->model.string() : ""});
  if (!isNew) return;
  entry->second = {folder.string(), std::string(written), stampOf(found), place_};
  if (found) protect(*found);
}

std::vector<Dependency> Files::dependencies() const {
  std::vector<Dependency> all;
  all.reserve(dependencies_.size());
  for (const auto& entry : dependencies_) all.push_back(entry.second);
  return all;
}

bool Files::isCurrent(const Dependency& dependency) {
  Log guesses;
  const auto& [folder, written, stamp, place] = dependency;
  std::optional<fs::path> path = fs::path(folder) / written;
  // What the user named may lie outside the confinement, so the plain name is tried first.
  if (place || stampOf(path) != stamp || !confinement_.refusalOf(*path).empty())
    path = finder_.findWithin(confinementOf(place), folder, written, {}, guesses).path;
  if (path) protect(*path);
  return stampOf(path) == stamp;
}

bool Files::isInput(const fs::path& path) {
  std::error_code error;
  if (path == "-" || !fs::is_regular_file(path, error)) return false;
  for (; identified_ < inputs_.size(); ++identified_) {
    if (const std::optional<FileId> id = idOf(inputs_[identified_])) inputIds_.insert(*id);
  }
  return inputIds_.contains(idOf(path).value_or(FileId()));
}

bool Files::isOwn(const Destination& file) const {
  std::error_code error;
  return fs::is_regular_file(fs::symlink_status(file.path, error)) &&
         (receipted.contains(idOf(file.path).value_or(FileId())) || file.isOwn(file.path));
}

void Files::refuseForeign(const Destination& output) {
  if (!output.chosenBelow) return;
  std::error_code error;
  const std::optional<fs::path> link = output.chosenLink();
  const fs::path obstacle = link.value_or(output.path);
  const fs::file_status status = fs::symlink_status(obstacle, error);
  const bool isFile = fs::is_regular_file(status);
  if (!fs::exists(status) || fs::is_directory(status) || isOwn({obstacle, {}, {}, output.isOwn}) ||
      (isFile && fs::is_empty(output.path, error)))
    return;
  if (overwrites && !isFile) inTheWay_.insert(obstacle);
  if (overwrites) return;
  throw InputError({obstacle.string()}, "{}; choose another place with {}, or replace it with --overwrite",
                   link ? "this is a link, and none is followed where Headlight chooses the name"
                        : "the output would replace this file, which Headlight did not write",
                   output.flag == "--diff" ? "--diff" : "-o");
}

void Files::refuseInput(const Destination& output) {
  if (!isInput(output.path)) return;
  throw InputError({output.path.string()},
                   "{} would overwrite this file, which is one of the inputs; choose another name",
                   output.flag);
}

void Files::reserve(std::span<const Destination> outputs) {
  PathResolver resolver;
  std::vector<Destination> existing;
  for (const Destination& output : outputs) {
    if (output.path.empty() || output.path == "-") continue;
    refuseInput(output);
    refuseForeign(output);
    std::error_code error;
    const fs::file_status status = fs::status(output.path, error);
    if (fs::is_other(status) || (!inTheWay_.empty() && output.chosenLink())) continue;
    const auto [entry, isNew] = reserved_.try_emplace(resolver.resolve(output.path).string(), output.flag);
    if (!isNew) {
      throw InputError({output.path.string()}, "{} and {} would both write this file; choose another name",
                       entry->second, output.flag);
    }
    refuseUnwritable(output.path);
    if (fs::is_regular_file(status)) existing.push_back(output);
  }
  if (beforeWriting) beforeWriting(existing);
}

void Files::clearWay() {
  for (const fs::path& path : std::exchange(inTheWay_, {})) removeFile(path);
  for (const std::function<void()>& prepare : std::exchange(beforeFirstWrite, {})) prepare();
}

std::unique_ptr<OutputFile> Files::create(const fs::path& path) {
  clearWay();
  refuseInput({path});
  return std::make_unique<OutputFile>(path);
}

void Files::write(const fs::path& path, std::string_view bytes) {
  const std::unique_ptr<OutputFile> file = create(path);
  file->write(bytes);
  file->commit();
}

}  // namespace headlight
