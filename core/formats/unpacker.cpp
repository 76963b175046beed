#include "core/formats/unpacker.h"

#include "core/base/text/strings.h"
#include "core/formats/containers/gzip.h"
#include "core/formats/formats.h"

namespace headlight {
namespace {

bool isUsdLayer(const fs::path& path) {
  const Format* format = findFormat(path);
  return format != nullptr && format->read == readUsd && endingOf(path) != ".usdz";
}

std::string namesOf(const std::vector<fs::path>& models, const Archive& archive) {
  std::vector<std::string> names;
  names.reserve(models.size());
  for (const fs::path& model : models) names.push_back(model.lexically_relative(archive.path()).string());
  return quotedList(names, 20);
}

}  // namespace

std::vector<fs::path> modelsIn(const Archive& archive) {
  const std::vector<std::string_view>& files = archive.files();
  std::vector<fs::path> found;
  for (const std::string_view file : files) {
    if (formatOfName(file) != nullptr) found.emplace_back(file);
  }
  if (const auto layer = std::ranges::find_if(found, isUsdLayer); layer != found.end()) {
    if (endingOf(archive.path()) == ".usdz" || (*layer == files[0] && !isArchiveName(archive.path())))
      return {*layer};
  }
  if (found.empty()) std::ranges::copy_if(files, std::back_inserter(found), isArchiveName);
  if (files.size() == 1 && !fs::path(files[0]).has_extension()) return {files[0]};
  std::sort(found.begin(), found.end());
  return found;
}

UnpackedFile Unpacker::openModel(const fs::path& path) {
  constexpr int mostWrappings = 4;
  const auto isPacked = [&](const auto& archive) { return archive->covers(path.parent_path()); };
  auto [outer, rest] = std::any_of(archives_.begin(), archives_.end(), isPacked) ? std::pair(path, fs::path())
                                                                                 : splitAtArchive(path);
  UnpackedFile model{outer, open(outer)};
  for (int depth = 0; depth <= mostWrappings; ++depth) {
    const Location where{model.path.string()};
    if (isGzip(model.file->bytes())) {
      model.file = std::make_shared<const InputFile>(gunzip(model.file->bytes(), where), where);
      continue;
    }
    Archive* archive = isZip(model.file->bytes()) ? &mount(model) : nullptr;
    if (archive == nullptr && !rest.empty())
      throw InputError({path.string()}, "no such file; check the path and its spelling");
    if (archive == nullptr) return model;
    if (rest.empty() && (archive->is3mf() || (endingOf(model.path) == ".3mf" && modelsIn(*archive).empty())))
      return model;
    model.path = pickModel(*archive, rest);
    model.file = open(model.path);
  }
  throw InputError({path.string()}, "archives lie more than {} deep in it; unpack it first", mostWrappings);
}

Archive& Unpacker::mount(const UnpackedFile& packed) {
  for (const std::shared_ptr<Archive>& archive : archives_) {
    if (archive->path() == packed.path.lexically_normal()) return *archive;
  }
  const bool isKept = kept_ != nullptr && *kept_ && (*kept_)->isOf(*packed.file, packed.path);
  archives_.push_back(isKept ? *kept_ : std::make_shared<Archive>(packed.file, packed.path));
  archives_.back()->forgetReads();
  if (kept_ != nullptr && packed.file->isMapped()) *kept_ = archives_.back();
  return *archives_.back();
}

/// Takes the steps that lie in this archive off `rest`.
fs::path Unpacker::pickModel(Archive& archive, fs::path& rest) const {
  const Location where{archive.path().string()};
  if (!rest.empty()) {
    fs::path first;
    for (auto step = rest.begin(); step != rest.end() && !isArchiveName(first); ++step) first /= *step;
    const std::optional<fs::path> found = archive.find(archive.path(), first.string(), where, log_);
    if (!found) {
      const std::vector<fs::path> models = modelsIn(archive);
      throw InputError(where, "{} is not in it; {}", quote(first.string()),
                       models.empty() ? "nor is any model" : "name " + namesOf(models, archive));
    }
    rest = first == rest ? fs::path() : rest.lexically_relative(first);
    return *found;
  }
  const std::vector<fs::path> models = modelsIn(archive);
  if (models.empty())
    throw InputError(
        where, "there is no model in this archive; 'headlight --help' lists the endings that are looked for");
  if (models.size() > 1) {
    throw InputError(where, "it holds {} models ({}); pick one, as in {}", models.size(),
                     namesOf(models, archive), quote(models[0].string()));
  }
  return models[0];
}

std::optional<fs::path> Unpacker::find(const fs::path& folder, std::string_view written,
                                       const Location& where, NamedBy namedBy) {
  bool isPacked = false;
  for (size_t i = archives_.size(); i-- > 0;) {
    if (!archives_[i]->covers(folder)) continue;
    isPacked = true;
    if (auto found = archives_[i]->find(folder, written, where, log_)) return found;
  }
  return isPacked ? std::nullopt : files_.find(folder, written, where, log_, namedBy);
}

std::shared_ptr<const InputFile> Unpacker::open(const fs::path& path, size_t largest) const {
  for (const std::shared_ptr<Archive>& archive : archives_) {
    std::shared_ptr<const InputFile> file = archive->open(path);
    if (file && file->bytes().size() > largest)
      throw InputError({path.string()}, "it passes the limit of {} MiB; split it", largest >> 20);
    if (file) return file;
  }
  return std::make_shared<const InputFile>(path, largest);
}

std::pair<fs::path, fs::path> splitAtArchive(const fs::path& path) {
  std::error_code error;
  for (fs::path outer = path; outer.has_relative_path(); outer = outer.parent_path()) {
    const fs::file_status status = fs::status(outer, error);
    if (outer != path && fs::is_regular_file(status)) return {outer, path.lexically_relative(outer)};
    if (fs::exists(status)) break;
  }
  return {path, {}};
}

}  // namespace headlight
