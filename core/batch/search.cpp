#include "core/batch/search.h"

#include <set>
#include <span>

#include "core/base/system/folder.h"
#include "core/base/text/strings.h"
#include "core/formats/formats.h"
#include "core/formats/signatures.h"

namespace headlight {
namespace {

bool belongsToModel(const fs::path& name) {
  return isTextureOrMaterial(name) || isOneOf(endingOf(name), ".bin .npy");
}

/// Flat drawings and molecules share their endings with models.
bool isOtherUseOfEnding(const fs::path& path) {
  if (!isOneOf(endingOf(path), ".dxf .xyz")) return false;
  const InputFile file(path);
  return endingOf(path) == ".dxf" ? !dxfMayHoldFaces(file.bytes()) : isMolecule(file.bytes());
}

/// A model in an archive is below a folder with the archive's name.
FoundInput placed(const fs::path& model, const fs::path& file, const fs::path& below) {
  if (model == file) return {model, below, below};
  const fs::path inner = model.lexically_relative(file.lexically_normal());
  return {model, below.parent_path() / outputStem(file) / inner, below / inner};
}

/// Adds a file that was found in a folder. `refusal` is set for a link that leads out of the confinement.
void addFoundFile(const fs::path& path, const fs::path& below, const std::string& refusal,
                  SearchResult& result) {
  // Tools keep archives and files with no ending in their hidden folders.
  const bool isClutter =
      findFormat(path) == nullptr ? isHiddenPath(below) : path.filename().string().starts_with("._");
  if (belongsToModel(path) || isClutter) return;
  if (!refusal.empty() && mayLeadToModels(path))
    return result.inputs.push_back({path, below, below, {}, refusal});
  const std::vector<fs::path> models = refusal.empty() ? modelsAt(path) : std::vector<fs::path>();
  if (models.empty()) result.passedOver.push_back(path.string());
  for (const fs::path& model : models) result.inputs.push_back(placed(model, path, below));
}

/// A folder outside the confinement is the user's own, and so are its links.
std::string refusalOfFoundLink(const fs::path& link, const Confinement& confinement) {
  const Confinement::Route route = confinement.route(link.parent_path(), link.filename());
  return route.isInside || !confinement.allows(link.parent_path()) ? ""
                                                                   : confinement.refusalOfLink(link, route);
}

/// Follows links to folders, but enters no folder twice, and none that a link puts outside the confinement.
void searchFolder(const fs::path& root, const Confinement& confinement, SearchResult& result) {
  const size_t first = result.inputs.size();
  std::set<fs::path> entered;
  const auto visit = [&](const FolderEntry& entry) {
    const std::string refusal = entry.isLink ? refusalOfFoundLink(entry.path, confinement) : "";
    if (entry.isFolder && refusal.empty()) return entered.insert(resolvedPath(entry.path)).second;
    addFoundFile(entry.path, entry.below, refusal, result);
    return false;
  };
  // A folder that cannot be listed fails like any input that cannot be read.
  const auto onUnlisted = [&](const FolderEntry& folder) {
    result.inputs.push_back({folder.path, folder.below, folder.below});
  };
  // Links go last, so that a file gets its own path and not a link's.
  walkFolder(root, {.visit = visit, .onUnlisted = onUnlisted, .takesLinksLast = true});
  for (FoundInput& input : std::span(result.inputs).subspan(first)) input.project = root;
}

}  // namespace

bool isTextureOrMaterial(const fs::path& name) {
  return isOneOf(endingOf(name),
                 ".mtl .png .jpg .jpeg .webp .bmp .tga .gif .tif .tiff .exr .hdr .dds .ktx2 .psd");
}

bool mayLeadToModels(const fs::path& name) {
  return findFormat(name) != nullptr || isArchiveName(name) || !name.has_extension();
}

std::vector<fs::path> modelsAt(const fs::path& path) {
  try {
    if (isArchiveName(path)) {
      const auto file = std::make_shared<const InputFile>(path);
      if (file->bytes().empty()) return {path};  // libzip would take it for an archive with nothing in it.
      const Archive archive(file, path);
      const std::vector<fs::path> models = archive.is3mf() ? std::vector{path} : modelsIn(archive);
      return models.size() == 1 ? std::vector{path} : models;
    }
    if (findFormat(path) != nullptr)
      return isOtherUseOfEnding(path) ? std::vector<fs::path>() : std::vector{path};
    if (path.has_extension()) return {};
    const InputFile file(path);
    if (!isZip(file.bytes()) && !endingForContent(file.bytes()).empty()) return {path};
  } catch (const InputError&) {
    if (path.has_extension()) return {path};
  }
  return {};
}

void searchPath(const fs::path& path, const Confinement& confinement, SearchResult& result) {
  std::error_code error;
  const std::string refusal = confinement.refusalOf(path);
  if (refusal.empty() && fs::is_directory(path, error))
    return searchFolder(path, confinement.orElse({path}), result);
  const std::vector<fs::path> models =
      isArchiveName(path) && refusal.empty() ? modelsAt(path) : std::vector<fs::path>();
  if (models.size() < 2)
    return result.inputs.push_back({path, path.filename(), path.filename(), {}, refusal});
  for (const fs::path& model : models) result.inputs.push_back(placed(model, path, path.filename()));
}

}  // namespace headlight
