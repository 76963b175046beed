#include "core/formats/signatures.h"

#include <algorithm>
#include <array>

#include "core/base/binary/bytes.h"
#include "core/base/text/strings.h"
#include "core/formats/containers/archive.h"

namespace headlight {
namespace {

using Signature = std::pair<std::string_view, std::string_view>;

bool isIn(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

std::string_view binaryEnding(std::string_view bytes) {
  // An STL's header may hold anything, so its length is asked first.
  if (bytes.size() > 84 && load<uint32_t>(&bytes[80]) * size_t{50} + 84 == bytes.size()) return ".stl";
  if (bytes.starts_with("glTF") && bytes.size() > 20 && bytes.substr(5, 3) == std::string(3, '\0'))
    return ".glb";
  if (bytes.starts_with("Kaydara FBX Binary")) return ".fbx";
  if (bytes.starts_with("PXR-USDC")) return ".usdc";
  if (bytes.starts_with("NGSP") && bytes.size() > 16 && load<uint32_t>(&bytes[4]) < 256) return ".spz";
  if (isZip(bytes)) return ".3mf";
  if (bytes.starts_with("MM") && bytes.size() > 16 && load<uint32_t>(&bytes[2]) == bytes.size())
    return ".3ds";
  return {};
}

/// The start of a text in lower case and with plain spaces. Dropping what is not ASCII turns UTF-16 and
/// UTF-32 into it.
std::string startOfText(std::string_view bytes) {
  std::string text = lowered(bytes.substr(0, 1 << 14));
  std::erase_if(text, [](char c) { return c == 0 || static_cast<uint8_t>(c) > 127; });
  std::replace(text.begin(), text.end(), '\t', ' ');
  std::replace(text.begin(), text.end(), '\r', '\n');
  return text;
}

std::string_view xmlEnding(std::string_view text) {
  constexpr auto roots = std::to_array<Signature>(
      {{"<collada", ".dae"}, {"<x3d", ".x3d"}, {"<amf", ".amf"}, {"<submesh", ".msh.xml"}});
  for (const auto& [root, ending] : roots) {
    if (isIn(text, root)) return ending;
  }
  return isIn(text, "<mesh") && isIn(text, "<buffer") ? ".msh.xml" : "";
}

/// The first words of the first lines that are no comments.
std::vector<std::string_view> firstWords(std::string_view text) {
  std::vector<std::string_view> words;
  while (!text.empty() && words.size() < 16) {
    const std::string_view line = takeTrimmedLine(text);
    if (!line.empty() && line[0] != '#') words.push_back(line.substr(0, line.find(' ')));
  }
  return words;
}

std::string_view endingByWords(std::string_view text) {
  const std::vector<std::string_view> words = firstWords(text);
  const auto has = [&](std::string_view word) { return std::count(words.begin(), words.end(), word) > 0; };
  if (words.size() < 2) return {};
  if (words[0] == "ply" && has("format")) return ".ply";
  if (isOneOf(words[0], "off coff noff cnoff stoff stcoff stnoff stcnoff 4off")) return ".off";
  if (isOneOf(words[0], "version fields") && has("fields") && has("data")) return ".pcd";
  if (isOneOf(words[0], "0 999") && has("section")) return ".dxf";
  const auto isObjKeyword = [&](std::string_view word) {
    return isOneOf(word, "v vn vt f l p g o s mtllib usemtl");
  };
  return has("v") && std::all_of(words.begin(), words.end(), isObjKeyword) ? ".obj" : "";
}

}  // namespace

std::string_view endingForContent(std::string_view bytes) {
  if (const std::string_view ending = binaryEnding(bytes); !ending.empty()) return ending;
  const std::string start = startOfText(bytes);
  const std::string_view text = trimmed(start);
  if (text.starts_with('<')) return xmlEnding(text);
  if (text.starts_with('{')) {
    const auto hasKey = [&](std::string_view key) { return isIn(text, key) || isIn(bytes, key); };
    return hasKey("\"asset\"") && hasKey("\"primitives\"") ? ".gltf" : "";
  }
  if (text.starts_with("#usda ")) return ".usda";
  if (text.starts_with("iso-10303-21")) return ".step";
  if (text.starts_with("; fbx") || text.starts_with("fbxheaderextension")) return ".fbx";
  if (text.starts_with("solid") && isIn(text, "facet") && isIn(text, "vertex")) return ".stl";
  // IGES numbers its lines in columns 73 to 80.
  if (start.size() > 80 && (start.substr(72, 8) == "s      1" || start.substr(72, 8) == "s0000001"))
    return ".iges";
  return endingByWords(text);
}

}  // namespace headlight
