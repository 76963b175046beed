#include "core/batch/search.h"

#include <set>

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

class FolderSearch {
 public:
  FolderSearch(const fs::path& root, const Confinement& confinement, SearchResult& result)
      : root_(root), confinement_(confinement.orElse({root})), result_(result) {}

  /// Follows links to folders, but enters no folder twice, and none that a link puts outside the confinement.
  void enter(const fs::path& folder, const fs::path& below) {
    std::error_code error;
    if (!entered_.insert(fs::canonical(folder, error)).second) return;
    std::vector<fs::directory_entry> entries = listFolder(folder, error);
    if (error) add({folder, below, below});  // It then fails like any input that cannot be read.
    // Real folders go first, so that a file gets its own path and not a link's.
    std::stable_partition(entries.begin(), entries.end(),
                          [&](const fs::directory_entry& entry) { return !entry.is_symlink(error); });
    for (const fs::directory_entry& entry : entries) {
      const fs::path name = entry.path().filename();
      const std::string refusal = entry.is_symlink(error) ? refusalOfLink(folder, name) : "";
      if (refusal.empty() && entry.is_directory(error)) {
        enter(entry.path(), below / name);
      } else {
        addFile(entry.path(), below / name, refusal);
      }
    }
  }

 private:
  /// A folder outside --confine is the user's own, with its links.
  std::string refusalOfLink(const fs::path& folder, const fs::path& name) const {
    const Confinement::Route route = confinement_.route(folder, name);
    if (route.isInside || !confinement_.allows(folder)) return "";
    return confinement_.refusalOfLink(folder / name, route);
  }

  void addFile(const fs::path& path, const fs::path& below, const std::string& refusal) {
    // Tools keep archives and files with no ending in their hidden folders.
    const bool isClutter =
        findFormat(path) == nullptr ? isHiddenPath(below) : path.filename().string().starts_with("._");
    if (belongsToModel(path) || isClutter) return;
    if (!refusal.empty() && mayLeadToModels(path)) return add({path, below, below, {}, refusal});
    const std::vector<fs::path> models = refusal.empty() ? modelsAt(path) : std::vector<fs::path>();
    if (models.empty()) result_.passedOver.push_back(path.string());
    for (const fs::path& model : models) add(placed(model, path, below));
  }

  void add(FoundInput input) {
    input.project = root_;
    result_.inputs.push_back(std::move(input));
  }

  fs::path root_;
  Confinement confinement_;
  SearchResult& result_;
  std::set<fs::path> entered_;
};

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
    return FolderSearch(path, confinement, result).enter(path, "");
  const std::vector<fs::path> models =
      isArchiveName(path) && refusal.empty() ? modelsAt(path) : std::vector<fs::path>();
  if (models.size() < 2)
    return result.inputs.push_back({path, path.filename(), path.filename(), {}, refusal});
  for (const fs::path& model : models) result.inputs.push_back(placed(model, path, path.filename()));
}

}  // namespace headlight
