#include "core/formats/fbx/textures.h"

#include "core/base/text/base64.h"
#include "core/base/text/strings.h"
#include "core/formats/material_rules.h"

namespace headlight::fbx {
namespace {

std::string_view fileNameOf(const Object& object) {
  for (const char* name : {"RelativeFilename", "FileName", "Filename"}) {
    if (!trimmed((*object.element)[name].text()).empty()) return (*object.element)[name].text();
  }
  // A renderer's own bitmap node names its file in a property.
  for (const auto& entry : object.properties.own()) {
    if (isOneOf(plainName(entry.first), "filename hdrimapname"))
      return trimmed(object.properties.text(entry.first));
  }
  return {};
}

bool holdsImage(const Element& content) {
  return std::ranges::any_of(content.texts, [](std::string_view text) { return !text.empty(); });
}

bool isTexture(const Object& object) {
  return object.is("Texture") || object.is("LayeredTexture");
}

/// The textures with an image that this one is made of.
std::vector<const Object*> bitmapsBelow(const Object& top) {
  constexpr size_t mostNodes = 64;
  std::vector<const Object*> nodes = {&top};
  std::vector<const Object*> bitmaps;
  for (size_t i = 0; i < std::min(nodes.size(), mostNodes); ++i) {
    const Object& node = *nodes[i];
    if (node.is("Texture") && (!fileNameOf(node).empty() || !node.all("Video").empty())) {
      bitmaps.push_back(&node);
      continue;
    }
    for (const Object::Link& link : node.sources) {
      if (isTexture(*link.object) && std::ranges::count(nodes, link.object) == 0)
        nodes.push_back(link.object);
    }
  }
  return bitmaps;
}

/// The nodes that only pass on a normal map, or one output of an OSL bitmap, change nothing.
bool adjustsItsImage(const Object& node) {
  return node.is("Texture") && std::ranges::any_of(node.sources, [](const Object::Link& link) {
           return link.object->is("Texture") &&
                  !isOneOf(plainName(link.property), "normalmap bumpmap sourcemap");
         });
}

}  // namespace

std::string plainName(std::string_view property) {
  return replaced(lowered(property.substr(property.rfind('|') + 1)), "_", "");
}

ImageReader::ImageReader(const Document& document) : source_(document.source()) {
  for (const Object& object : document.objects()) {
    const Element& content = (*object.element)["Content"];
    if (object.is("Video") && holdsImage(content)) contents_.emplace(fileNameOf(object), &content);
  }
}

Texture ImageReader::imageOf(const Object& texture) {
  const std::vector<const Object*> videos = texture.all("Video");
  const Object& video = videos.empty() ? texture : *videos[0];
  const std::string_view name = fileNameOf(fileNameOf(texture).empty() ? video : texture);
  const auto shared = contents_.find(fileNameOf(video));
  const Element* content = holdsImage((*video.element)["Content"]) ? &(*video.element)["Content"]
                           : shared != contents_.end()             ? shared->second
                                                                   : nullptr;
  if (content == nullptr)
    return name.empty() ? Texture()
                        : source_.assets.texture(source_.folder(), name, source_.at(texture.element->line));
  const auto [entry, isNew] = embedded_.try_emplace(content);
  if (!isNew) return entry->second;
  std::string bytes;
  for (const std::string_view piece : content->texts) bytes += content->line > 0 ? fromBase64(piece) : piece;
  return entry->second =
             source_.assets.embeddedTexture(bytes, std::string(name), source_.at(texture.element->line));
}

Texture MaterialTextures::at(std::string_view properties) {
  for (const std::string& property : split(properties, ' ')) {
    for (const Object::Link& link : material_.sources) {
      if (link.property != property || !isTexture(*link.object)) continue;
      passOver(link.property);
      return of(*link.object);
    }
  }
  return {};
}

Texture MaterialTextures::of(const Object& texture) {
  const ModelSource& source = document_.source();
  const std::vector<const Object*> bitmaps = bitmapsBelow(texture);
  const auto lost = [&](const char* fate) {
    return source.assets.lostTexture(
        source.at(texture.element->line),
        fmt::format("texture {} {}; bake it to one image", quote(texture.name), fate));
  };
  if (bitmaps.empty()) return lost("is not an image, so it is left out");
  Texture result = images_.imageOf(*bitmaps[0]);
  drawnFiles_.insert(fileNameOf(*bitmaps[0]));
  if (result) place(result, *bitmaps[0]);
  const Properties& placed = bitmaps[0]->properties;
  const bool hasPivot = placed.vector("TextureRotationPivot", 0) != dvec3(0) ||
                        placed.vector("TextureScalingPivot", 0) != dvec3(0);
  if (adjustsItsImage(texture) || (hasPivot && result.uvTransform != mat3(1)))
    source.log().warn(source.at(texture.element->line),
                      "texture {} is drawn without its {}; bake it to one image", quote(texture.name),
                      adjustsItsImage(texture) ? "correction" : "pivot");
  // An OSL bitmap's outputs are its colour, and then each of its channels.
  result.channel = static_cast<int>(
      std::clamp(texture.properties.number("3dsMax|parameters|outputChannelIndex", 0) - 1, 0.0, 3.0));
  if (result && std::ranges::any_of(bitmaps, [&](const Object* each) {
        return fileNameOf(*each) != fileNameOf(*bitmaps[0]);
      }))
    result.loss = lost("mixes several images, and only the first is drawn").loss;
  return result;
}

void MaterialTextures::place(Texture& texture, const Object& object) {
  const Properties& values = object.properties;
  if (values.number("WrapModeU", 0) == 1) texture.sampler.wrapU = Wrap::Clamp;
  if (values.number("WrapModeV", 0) == 1) texture.sampler.wrapV = Wrap::Clamp;
  const auto pair = [&](const char* property, const char* older, double fallback) {
    const std::vector<double>& numbers = (*object.element)[older].numbers;
    return dvec2(values.hasOwn(property) || numbers.size() != 2 ? values.vector(property, fallback)
                                                                : dvec3(numbers[0], numbers[1], 0));
  };
  dvec2 scale = pair("Scaling", "ModelUVScaling", 1);
  double degrees = values.vector("Rotation", 0).z;
  // A Mapping node is written with its scale inverted, and its angle negated and in radians.
  if (document_.exporter().isPrincipled()) {
    scale = 1.0 / scale;
    degrees = -glm::degrees(degrees);
  }
  if (scale.x != 0 && scale.y != 0 && isFinite(scale)) {
    texture.uvTransform = mat3(rotation(2, degrees) * scaling(dvec3(scale, 1)));
    texture.uvTransform[2] = vec3(pair("Translation", "ModelUVTranslation", 0), 1);
  }
  if (values.number("UVSwap", 0) != 0) std::swap(texture.uvTransform[0], texture.uvTransform[1]);
  const std::string_view uvSet = values.text("UVSet").empty() ? "default" : values.text("UVSet");
  texture.uvSet = static_cast<int>(std::ranges::find(uvSets_, uvSet) - uvSets_.begin());
  if (texture.uvSet == std::ssize(uvSets_)) uvSets_.push_back(uvSet);
}

void MaterialTextures::warnOfUndrawn(Material& material) const {
  std::vector<std::string> undrawn;
  for (const auto& [object, property] : material_.sources) {
    // Stingray connects its own surroundings to every material.
    if (!isTexture(*object) || passedOver_.contains(property) ||
        isOneOf(plainName(property), "texglobaldiffusecube texglobalspecularcube texbrdflut"))
      continue;
    const std::vector<const Object*> bitmaps = bitmapsBelow(*object);
    if (bitmaps.empty() || !drawnFiles_.contains(fileNameOf(*bitmaps[0]))) undrawn.emplace_back(property);
  }
  if (undrawn.empty()) return;
  const ModelSource& source = document_.source();
  const Texture lost =
      source.assets.lostTexture(source.at(material_.element->line),
                                fmt::format("material {} is drawn without its maps for {}; export it as glTF",
                                            quote(material_.name), quotedList(undrawn, 4)));
  const auto namesColor = [](const std::string& property) {
    return std::ranges::any_of(std::array{"diffuse", "albedo", "basecolor"}, [&](const char* word) {
      return plainName(property).find(word) != std::string::npos;
    });
  };
  if (!material.map("diffuse") && std::ranges::any_of(undrawn, namesColor)) material.setMap("diffuse", lost);
}

std::vector<std::string_view> MaterialTextures::finish(Material& material) {
  warnOfUndrawn(material);
  const ModelSource& source = document_.source();
  std::vector<std::string_view> names;
  for (auto [parameter, map] : std::map(material.maps)) {
    const std::string_view name = uvSets_.at(static_cast<size_t>(map.uvSet));
    map.uvSet = static_cast<int>(std::ranges::find(names, name) - names.begin());
    if (map.uvSet == 2) {
      map = lostToThirdUvSet(source.assets, source.at(material_.element->line));
    } else if (map.uvSet == std::ssize(names)) {
      names.push_back(name);
    }
    material.setMap(parameter, map);
  }
  return names;
}

}  // namespace headlight::fbx
