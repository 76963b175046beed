#include "core/batch/search.h"

#include <set>

#include "core/base/system/folder.h"
#include "core/base/text/strings.h"
#include "core/formats/converters/converter.h"
#include "core/formats/formats.h"
#include "core/formats/signatures.h"

namespace headlight {
namespace {

bool isOfFirstRelease(const fs::path& name) {
  return isOneOf(endingOf(name), ".obj .stl .ply .gltf .glb .fbx .dae .3ds .3mf .off .xml") &&
         findFormat(name) != nullptr;
}

bool belongsToModel(const fs::path& name) {
  return isOneOf(endingOf(name),
                 ".mtl .bin .png .jpg .jpeg .webp .bmp .tga .gif .tif .tiff .exr .hdr .dds .ktx2 .psd .npy");
}

/// Flat drawings and molecules share their endings with models.
bool isOtherUseOfEnding(const fs::path& path) {
  if (!isOneOf(endingOf(path), ".dxf .xyz")) return false;
  const InputFile file(path);
  return endingOf(path) == ".dxf" ? !dxfMayHoldFaces(file.bytes()) : isMolecule(file.bytes());
}

/// A model in an archive is below a folder with the archive's name.
FoundInput placed(const fs::path& model, const fs::path& file, const fs::path& below) {
  if (model == file) return {model, below, true};
  return {model, below.parent_path() / outputStem(file) / model.lexically_relative(file.lexically_normal()),
          true};
}

class FolderSearch {
 public:
  FolderSearch(const Confinement& confinement, SearchResult& result)
      : confinement_(confinement), result_(result) {}

  /// Follows links to folders, but enters no folder twice, and none that a link puts outside the confinement.
  void enter(const fs::path& folder, const fs::path& below) {
    std::error_code error;
    if (!entered_.insert(fs::canonical(folder, error)).second) return;
    if (confinement_.isLedOut(folder)) {
      result_.inputs.push_back(
          {folder, below.empty() ? folder.filename() : below});  // It then fails by its own name.
      return;
    }
    std::vector<fs::directory_entry> entries = listFolder(folder, error);
    if (error)
      result_.inputs.push_back({folder, below});  // It then fails like any input that cannot be read.
    // Real folders go first, so that a file gets its own path and not a link's.
    std::stable_partition(entries.begin(), entries.end(),
                          [&](const fs::directory_entry& entry) { return !entry.is_symlink(error); });
    for (const fs::directory_entry& entry : entries) {
      const fs::path name = entry.path().filename();
      if (entry.is_directory(error)) {
        enter(entry.path(), below / name);
      } else if (!isOfFirstRelease(name)) {
        addOtherFile(entry.path(), below / name);
      } else if (!name.string().starts_with("._")) {
        result_.inputs.push_back({entry.path(), below / name});
      }
    }
  }

 private:
  void addOtherFile(const fs::path& path, const fs::path& below) {
    const auto isHidden = [](const fs::path& step) { return step.string().starts_with('.'); };
    if (belongsToModel(path) || std::any_of(below.begin(), below.end(), isHidden)) return;
    const std::vector<fs::path> models =
        confinement_.isLedOut(path) ? std::vector<fs::path>() : modelsAt(path);
    if (models.empty()) result_.passedOver.push_back(path.string());
    for (const fs::path& model : models) {
      const Converter* converter = converterFor(findFormat(model));
      if (converter != nullptr && !findInterpreter(*converter)) {
        result_.unconverted[howToInstall(*converter)].push_back(model.string());
      } else {
        result_.inputs.push_back(placed(model, path, below));
      }
    }
  }

  const Confinement& confinement_;
  SearchResult& result_;
  std::set<fs::path> entered_;
};

}  // namespace

std::vector<fs::path> modelsAt(const fs::path& path) {
  try {
    if (isArchiveName(path)) {
      const Archive archive(std::make_shared<const InputFile>(path), path);
      const std::vector<fs::path> models = archive.is3mf() ? std::vector{path} : archive.models();
      return models.size() == 1 ? std::vector{path} : models;
    }
    if (findFormat(path) != nullptr)
      return isOtherUseOfEnding(path) ? std::vector<fs::path>() : std::vector{path};
    if (path.has_extension()) return {};
    const InputFile file(path);
    if (!isZip(file.bytes()) && !endingForContent(file.bytes()).empty()) return {path};
  } catch (const InputError&) {
    // What cannot be opened is not known to be a model.
  }
  return {};
}

void searchPath(const fs::path& path, const Confinement& confinement, SearchResult& result) {
  std::error_code error;
  if (fs::is_directory(path, error)) return FolderSearch(confinement, result).enter(path, "");
  const std::vector<fs::path> models =
      isArchiveName(path) && !confinement.isLedOut(path) ? modelsAt(path) : std::vector<fs::path>();
  if (models.size() < 2) return result.inputs.push_back({path, path.filename()});
  for (const fs::path& model : models) result.inputs.push_back(placed(model, path, path.filename()));
}

}  // namespace headlight
