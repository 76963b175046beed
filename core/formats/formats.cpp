#include "core/formats/formats.h"

#include <array>

#include "core/base/limits.h"
#include "core/base/system/input_file.h"
#include "core/base/text/strings.h"
#include "core/formats/signatures.h"

namespace headlight {
namespace {

constexpr auto formats = std::to_array<Format>({
    {".obj", readObj},
    {".stl", readStl, Axis::Z},
    {".ply", readPly},
    {".gltf", readGltf},
    {".glb", readGltf},
    {".fbx", readFbx},
    {".dae", readCollada},
    {".3ds", read3ds},
    {".3mf", read3mf, Axis::Z},
    {".off", readOff},
    {".msh.xml", readMshXml},
    {".amf", readAmf, Axis::Z},
    {".dxf", readDxf, Axis::Z},
    {".x3d", readX3d},
    {".pcd", readPcd},
    {".xyz", readXyz},
    {".splat", readSplat},
    {".spz", readSpz},
    {".step", readStep, Axis::Z},
    {".stp", readStep, Axis::Z},
    {".iges", readIges, Axis::Z},
    {".igs", readIges, Axis::Z},
    {".usd", readUsd},
    {".usda", readUsd},
    {".usdc", readUsd},
    {".usdz", readUsd},
});

/// Content that tells wins over the name.
const Format& identify(const ModelSource& source) {
  const Format* named = findFormat(source.path);
  const Format* seen = findFormat(endingForContent(source.bytes));
  if (named != nullptr && (seen == nullptr || seen->read == named->read)) return *named;
  if (seen == nullptr) {
    std::vector<std::string> endings(formats.size());
    std::transform(formats.begin(), formats.end(), endings.begin(), [](const Format& f) { return f.ending; });
    throw InputError(source.at(),
                     "unknown kind of file; give a scene (.yaml, .yml, .json) or a model ({}), or say which "
                     "it is, as with --format yaml",
                     joined(endings, ", "));
  }
  if (named != nullptr)
    source.log().note(source.at(), "its content is that of a {} file, so it is read as one", seen->ending);
  return *seen;
}

/// A download that was given its full size and never finished ends in zeros. These formats would not notice.
void checkForZeroTail(const Format& format, const ModelSource& source) {
  constexpr size_t mostPadding = 4096;
  const std::string_view bytes = source.bytes;
  const bool isFullStl = format.read == readStl && endingForContent(bytes) == ".stl";
  if (format.read != readObj && format.read != readXyz && !isFullStl) return;
  if (bytes.size() > mostPadding &&
      bytes.find_first_not_of('\0', bytes.size() - mostPadding - 1) == std::string_view::npos)
    source.log().lose(source.at(),
                      "it ends in thousands of zero bytes, as a file that is cut short does; copy it again");
}

}  // namespace

std::span<const Format> modelFormats() {
  return formats;
}

const Format* findFormat(const fs::path& path) {
  return formatOfName(path.native());
}

const Format* formatOfName(std::string_view whole) {
  constexpr size_t longestEnding = std::string_view(".msh.xml.gz").size();
  const std::string end = lowered(whole.substr(whole.size() - std::min(whole.size(), longestEnding)));
  const std::string_view name = std::string_view(end).substr(0, end.size() - (end.ends_with(".gz") ? 3 : 0));
  for (const Format& format : formats) {
    if (name.ends_with(format.ending)) return &format;
  }
  return nullptr;
}

Model readModel(const fs::path& path, const ReadOptions& options, Assets& assets) {
  const UnpackedFile unpacked = assets.openModel(path);
  ModelSource source{
      .path = unpacked.path, .bytes = unpacked.file->bytes(), .assets = assets, .options = options};
  if (unpacked.file->isMapped()) source.release = InputFile::release;
  if (source.bytes.empty() && path == standardInput)
    throw InputError(source.at(), "standard input is empty; check the command that feeds it");
  if (source.bytes.empty()) throw InputError(source.at(), "the file is empty; export or copy it again");
  const Format& format = options.format != nullptr ? *options.format : identify(source);
  if (!options.plate.empty() && format.read != read3mf)
    source.log().note(source.at(), "'plate' has no effect: only a slicer's 3MF project has plates");
  checkForZeroTail(format, source);
  Model model = format.read(source);
  const std::optional<size_t> clip = source.chosenClip(model.clips);
  if (clip && model.animation->tracks.empty())
    source.log().warn(source.at(),
                      "the animation {} moves nothing that is drawn; 'headlight info' lists the others",
                      clipList({model.clips[*clip]}));
  if (clip && !options.animation && model.clips.size() > 1)
    source.log().note(source.at(), "its first clip plays; --animation picks one of {}",
                      clipList(model.clips));
  // A format that has none would pass these over.
  source.chosenVariant(model.variants);
  source.chosenScene(model.scenes);
  if (!model.up) model.up = format.up;
  return model;
}

InputError badVertexIndex(const Location& where, double index, size_t vertexCount) {
  return {where,
          "vertex index {} is out of range: there are {}, counted from 0; correct it, or export it again",
          index, vertexCount};
}

InputError nestedTooDeep(const Location& where, std::string_view groups) {
  return {where, "{} hold themselves, or nest past the limit of {}; export it again", groups,
          limits::nesting};
}

std::string nameWithoutEnding(const fs::path& path) {
  const std::string name = (endingOf(path) == ".gz" ? path.stem() : path.filename()).string();
  const Format* format = findFormat(path);
  if (format == nullptr || name.size() == format->ending.size()) return path.stem().string();
  return name.substr(0, name.size() - format->ending.size());
}

std::string outputStem(const fs::path& path) {
  if (path == standardInput) return "stdin";
  const std::string name = nameWithoutEnding(path);
  return name == "." || name == ".." ? path.filename().string() : name;
}

}  // namespace headlight
