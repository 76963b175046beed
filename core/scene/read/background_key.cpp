#include "core/scene/read/background_key.h"

#include "core/base/system/input_file.h"
#include "core/base/text/strings.h"
#include "core/document/fields.h"
#include "core/image/background.h"
#include "core/image/codecs/exif.h"
#include "core/image/texture/texture_image.h"

namespace headlight {
namespace {

/// Every driver takes a texture of this side. The driver enlarges it for a larger picture.
constexpr int largestBackground = 8192;

vec3 readPlainColor(const Node& node) {
  const Triple color = readColor(node);
  if (color.moves())
    throw InputError(node.where, "the background cannot change with time; write it without t");
  const dvec3 value = color.at(0);
  if (value != glm::clamp(value, 0.0, 1.0))
    throw InputError(node.where,
                     "this colour is out of range; colours run from 0 to 1, or write \"#rrggbb\"");
  return value;
}

bool isColor(const Node& node) {
  try {
    readColor(node);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

/// "sky.jpg" and "../sky" are names. "white..black" and "0.5" are not.
bool namesFile(const Node& node) {
  if (!node.isScalar() || isColor(node)) return false;
  const std::string ending = endingOf(node.text);
  const bool hasEnding =
      ending.size() > 1 && !isDigit(ending[1]) && !lowered(node.text).ends_with("." + ending);
  std::error_code error;
  return hasEnding || node.text.find_first_of("/\\") != std::string::npos ||
         (node.namedBy() == NamedBy::User && fs::is_regular_file(node.text, error));
}

std::vector<vec3> readGradient(const Node& node) {
  std::vector<vec3> colors;
  for (const std::string& text : split(replaced(node.text, "..", "\n"), '\n')) {
    Node stop = node;
    stop.text = trimmed(text);
    if (stop.text.empty() || equalIgnoringCase(stop.text, "transparent"))
      throw InputError(node.where, "{} is not a gradient; give a colour at each end, as in white..black",
                       quote(node.text));
    colors.push_back(readPlainColor(stop));
  }
  return colors;
}

Image readBackgroundImage(const Node& node, Files& files, Log& log) {
  const std::optional<fs::path> path = files.find(node.folder(), node.text, node.where, log, node.namedBy());
  if (!path) {
    throw InputError(
        node.where,
        "background {} was not found; give an image's path, a colour, or a gradient such as white..black",
        quote(node.text));
  }
  const InputFile file(*path);
  const TextureImage image(file.bytes(), {path->string()});
  if (!image.damage().empty()) throw InputError(image.damage());
  return uprightImage(image.whole(), file.bytes());
}

}  // namespace

void readBackground(const Node* node, Settings& settings, Files& files, Log& log) {
  if (node == nullptr) return;
  const double shrink = std::min(1.0, static_cast<double>(largestBackground) / largest(settings.size));
  const ivec2 size = glm::max(glm::round(dvec2(settings.size) * shrink), 1.0);
  if (equalIgnoringCase(node->text, "transparent")) {
    settings.background = vec4(0);
  } else if (namesFile(*node)) {
    settings.backgroundImage = std::make_shared<const Image>(
        coverImage(readBackgroundImage(*node, files, log), size, toPixel(settings.background)));
  } else if (node->text.find("..") != std::string::npos) {
    const std::vector<vec3> colors = readGradient(*node);
    settings.background = vec4(colors.back(), 1);
    settings.backgroundImage = std::make_shared<const Image>(verticalGradient(colors, size.y));
  } else {
    settings.background = vec4(readPlainColor(*node), 1);
  }
}

}  // namespace headlight
