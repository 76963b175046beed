#include "core/formats/formats.h"

#include <array>

#include "core/base/system/input_file.h"
#include "core/base/text/strings.h"

namespace headlight {
namespace {

constexpr auto formats = std::to_array<Format>({
    {".obj", readObj},
    {".stl", readStl, Axis::Z},
    {".ply", readPly},
    {".gltf", readGltf},
    {".glb", readGltf},
    {".fbx", readWithAssimp},
    {".dae", readWithAssimp},
    {".3ds", readWithAssimp},
    {".3mf", read3mf, Axis::Z},
    {".off", readOff},
    {".msh.xml", readMshXml},
});

}  // namespace

std::span<const Format> modelFormats() {
  return formats;
}

const Format* findFormat(const fs::path& path) {
  const std::string name = lowered(path.filename().string());
  for (const Format& format : formats) {
    if (name.ends_with(format.ending)) return &format;
  }
  return nullptr;
}

Model readModel(const fs::path& path, Assets& assets) {
  const InputFile file(path);
  const ModelSource source{path, file.bytes(), assets, InputFile::release};
  const Format* format = findFormat(path);
  if (format == nullptr) {
    std::vector<std::string> endings(formats.size());
    std::transform(formats.begin(), formats.end(), endings.begin(), [](const Format& f) { return f.ending; });
    throw InputError(source.at(), "unknown kind of file; give a scene (.yaml, .yml, .json) or a model ({})",
                     joined(endings, ", "));
  }
  if (source.bytes.empty()) throw InputError(source.at(), "the file is empty; export or copy it again");
  return format->read(source);
}

std::string nameWithoutEnding(const fs::path& path) {
  const std::string name = path.filename().string();
  const Format* format = findFormat(path);
  if (format == nullptr || name.size() == format->ending.size()) return path.stem().string();
  return name.substr(0, name.size() - format->ending.size());
}

std::string outputStem(const fs::path& path) {
  const std::string name = nameWithoutEnding(path);
  return name == "." || name == ".." ? path.filename().string() : name;
}

}  // namespace headlight
