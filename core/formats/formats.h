#pragma once

#include <span>

#include "core/formats/assets.h"
#include "core/model/model.h"

namespace headlight {

/// A model file as a reader gets it.
struct ModelSource {
  fs::path path;
  std::string_view bytes;
  Assets& assets;
  /// A reader of large files calls this with the parts of `bytes` that it is done with.
  void (*release)(std::string_view) = [](std::string_view) {};
  ReadOptions options;
  /// A converter wrote this glTF, and its `extras` hold what glTF has no place for.
  bool isConverted = false;

  Location at(int line = 0) const { return {path.string(), line}; }
  fs::path folder() const { return path.parent_path(); }
  Log& log() const { return assets.log(); }
  /// The index of the clip that was asked for, if one was. Throws InputError.
  std::optional<size_t> chosenClip(const std::vector<Clip>& clips) const {
    if (options.animation) return findClip(clips, *options.animation, at());
    return options.playsFirstClip && !clips.empty() ? std::optional<size_t>(0) : std::nullopt;
  }
  std::optional<size_t> chosenVariant(const std::vector<std::string>& variants) const {
    return requireChoice(variants, options.variant, "variant", at());
  }
  std::optional<size_t> chosenScene(const std::vector<std::string>& scenes) const {
    return requireChoice(scenes, options.gltfScene, "glTF scene", at());
  }
};

struct Format {
  std::string_view ending;
  /// Throws InputError, or returns a model whose every index is in range.
  Model (*read)(const ModelSource&);
  /// The up axis, unless the file states another.
  Axis up = Axis::Y;
};

std::span<const Format> modelFormats();

/// The format that the file's name ends in, before any ".gz", or null.
const Format* findFormat(const fs::path& path);
/// findFormat for a string, since an archive has thousands of names, which are slow to make paths of.
const Format* formatOfName(std::string_view whole);

/// The model as the file has it; prepareModel comes next.
Model readModel(const fs::path& path, const ReadOptions& options, Assets& assets);

/// A file's name without its ending, which may be a double one.
std::string nameWithoutEnding(const fs::path& path);

/// The name without its ending, fit to name an output: "...obj" stays whole, since ".." would be the folder
/// above.
std::string outputStem(const fs::path& path);

/// Whether a number from a file picks an entry of a list of this size. A fraction is cut off.
inline bool isIndexInto(double index, size_t size) {
  return index >= 0 && index < static_cast<double>(size);
}

/// The faults that many formats can have. `groups` is the format's word for what nests.
InputError badVertexIndex(const Location& where, double index, size_t vertexCount);
InputError nestedTooDeep(const Location& where, std::string_view groups);

Model readObj(const ModelSource& source);
Model readOff(const ModelSource& source);
Model readMshXml(const ModelSource& source);
Model readStl(const ModelSource& source);
Model readPly(const ModelSource& source);
Model readGltf(const ModelSource& source);
Model read3mf(const ModelSource& source);
Model readFbx(const ModelSource& source);
Model readCollada(const ModelSource& source);
Model read3ds(const ModelSource& source);
Model readAmf(const ModelSource& source);
Model readDxf(const ModelSource& source);
Model readX3d(const ModelSource& source);
Model readPcd(const ModelSource& source);
Model readXyz(const ModelSource& source);
Model readSplat(const ModelSource& source);
Model readSpz(const ModelSource& source);
Model readStep(const ModelSource& source);
Model readIges(const ModelSource& source);
Model readUsd(const ModelSource& source);

/// Gives false for a DXF file that is surely a flat drawing.
bool dxfMayHoldFaces(std::string_view bytes);
/// Whether a text is chemistry's .xyz, which lists atoms.
bool isMolecule(std::string_view bytes);

}  // namespace headlight
