#include "core/formats/3mf/properties.h"

#include "core/base/limits.h"
#include "core/base/text/strings.h"

namespace headlight::three_mf {
namespace {

PropertyList readBaseMaterials(const XmlEntry& entry, pugi::xml_node node) {
  PropertyList list{.isMaterial = true};
  for (const pugi::xml_node base : childrenOf(node, "base")) {
    vec4& added = list.colors.emplace_back(entry.color(base, "displaycolor"));
    if (added.a == 0) added.a = 1;  // Nobody prints an invisible part: the writer left the byte at 0.
  }
  return list;
}

PropertyList readColorGroup(const XmlEntry& entry, pugi::xml_node node) {
  PropertyList list;
  for (const pugi::xml_node each : childrenOf(node, "color"))
    list.colors.push_back(entry.color(each, "color"));
  return list;
}

Texture readTexture2d(const XmlEntry& entry, pugi::xml_node node, const ZipArchive& archive, Assets& assets) {
  const auto wrap = [&](const char* name) {
    const std::string_view style = attributeOf(node, name);
    return style == "mirror" ? Wrap::Mirror : isOneOf(style, "clamp none") ? Wrap::Clamp : Wrap::Repeat;
  };
  const bool isNearest = attributeOf(node, "filter") == "nearest";
  const std::string_view path = attributeOf(node, "path");
  const Location where = entry.at(node);
  Texture texture = assets.textureOrWarning(where, [&] {
    const std::optional<std::string> bytes = readEntry(archive, path);
    if (!bytes) throw InputError({quote(path)}, "it is missing from the archive; export it again");
    return assets.embeddedTexture(*bytes, quote(path), where);
  });
  if (texture) texture.sampler = {wrap("tilestyleu"), wrap("tilestylev"), isNearest, isNearest};
  return texture;
}

std::vector<std::string> wordsOfAttribute(pugi::xml_node node, const char* name) {
  std::vector<std::string> words = split(attributeOf(node, name), ' ');
  std::erase(words, "");
  return words;
}

}  // namespace

Properties::Properties(const XmlEntry& entry, const ZipArchive& archive, Assets& assets) : entry_(entry) {
  const pugi::xml_node resources = childOf(entry.root(), "resources");
  for (const pugi::xml_node node : resources) {
    const std::string_view id = attributeOf(node, "id");
    if (!isNamed(node, "object")) resources_.emplace(id, node);
    if (isNamed(node, "texture2d")) textures_[id] = readTexture2d(entry, node, archive, assets);
  }
  // A group comes before those that use it.
  for (const pugi::xml_node node : resources) {
    if (isNamed(node, "basematerials")) add(node, readBaseMaterials(entry, node));
    if (isNamed(node, "colorgroup")) add(node, readColorGroup(entry, node));
    if (isNamed(node, "texture2dgroup")) add(node, textureCoordinates(node));
    if (isNamed(node, "compositematerials")) add(node, composites(node));
    if (isNamed(node, "multiproperties")) addLayered(node);
  }
}

const PropertyGroup& Properties::group(std::string_view id, pugi::xml_node user) const {
  const auto found = groups_.find(id);
  if (found == groups_.end())
    throw InputError(entry_.at(user), "no material or colour group has the id {}; export it again",
                     quote(id));
  return found->second;
}

const Texture& Properties::texture(pugi::xml_node user, const char* attribute) const {
  const auto found = textures_.find(attributeOf(user, attribute));
  if (found == textures_.end())
    throw InputError(entry_.at(user), "no <texture2d> has its {}; export it again", attribute);
  return found->second;
}

std::shared_ptr<const PropertyList> Properties::list(std::string_view id, pugi::xml_node user) const {
  const PropertyGroup& found = group(id, user);
  if (isNamed(found.node(), "multiproperties"))
    throw InputError(entry_.at(user), "it holds a <multiproperties>, which 3MF forbids; export it again");
  return found.layers()[0].list;
}

/// The group's own element stands for display properties that it names, but that are not there.
std::vector<pugi::xml_node> Properties::displaysOf(pugi::xml_node group, size_t count) const {
  const std::string_view id = attributeOf(group, "displaypropertiesid");
  if (id.empty()) return {};
  const pugi::xml_node named = resources_.contains(id) ? resources_.at(id) : pugi::xml_node();
  const bool isTextured = std::string_view(named.name()).ends_with("texturedisplayproperties");
  std::vector<pugi::xml_node> displays(count, isTextured ? named : group);
  auto next = displays.begin();
  for (const pugi::xml_node each : named) {
    if (next != displays.end() && isOneOf(nameOf(each), "pbmetallic pbspecular translucent")) *next++ = each;
  }
  return displays;
}

void Properties::add(pugi::xml_node node, PropertyList list) {
  if (auto displays = displaysOf(node, list.size()); !displays.empty()) list.displays = std::move(displays);
  groups_.insert_or_assign(attributeOf(node, "id"), PropertyGroup(node, std::move(list)));
}

void Properties::addLayered(pugi::xml_node node) {
  const std::vector<std::string> methods = wordsOfAttribute(node, "blendmethods");
  std::vector<PropertyLayer> layers;
  for (const std::string& id : wordsOfAttribute(node, "pids")) {
    const size_t below = layers.size();
    layers.emplace_back().list = list(id, node);
    layers.back().multiplies = below > 0 && below <= methods.size() && methods[below - 1] == "multiply";
  }
  if (layers.empty()) throw InputError(entry_.at(node), "<multiproperties> has no 'pids'; export it again");
  if (layers.size() > limits::nesting)
    throw InputError(entry_.at(node), "its layers pass the limit of {}; merge them", limits::nesting);
  for (const pugi::xml_node multi : childrenOf(node, "multi")) {
    std::vector<double> indices = entry_.numbers(multi, "pindices");
    indices.resize(layers.size());
    for (size_t i = 0; i < layers.size(); ++i)
      layers[i].picks.push_back(entry_.checkedIndex(multi, indices[i], layers[i].list->size()));
  }
  std::vector<pugi::xml_node> displays = displaysOf(node, layers[0].picks.size());
  groups_.insert_or_assign(attributeOf(node, "id"),
                           PropertyGroup(node, std::move(layers), std::move(displays)));
}

PropertyList Properties::textureCoordinates(pugi::xml_node node) const {
  PropertyList list{.texture = texture(node, "texid")};
  const pugi::xml_node image = resources_.at(attributeOf(node, "texid"));
  list.border = ivec2(attributeOf(image, "tilestyleu") == "none", attributeOf(image, "tilestylev") == "none");
  for (const pugi::xml_node each : childrenOf(node, "tex2coord"))
    list.uvs.emplace_back(entry_.number(each, "u"), entry_.number(each, "v"));
  return list;
}

/// Without display properties of its own, a composite takes those of its largest share.
PropertyList Properties::composites(pugi::xml_node node) const {
  const std::shared_ptr<const PropertyList> bases = list(attributeOf(node, "matid"), node);
  std::vector<size_t> indices;
  for (const double index : entry_.numbers(node, "matindices"))
    indices.push_back(entry_.checkedIndex(node, index, bases->colors.size()));
  PropertyList mixes{.isMaterial = true};
  for (const pugi::xml_node composite : childrenOf(node, "composite")) {
    std::vector<double> shares = entry_.numbers(composite, "values");
    shares.resize(indices.size());
    if (std::all_of(shares.begin(), shares.end(), [](double share) { return share == 0; }))
      shares.assign(indices.size(), 1);
    dvec4 sum(0);
    double total = 0;
    for (size_t i = 0; i < indices.size(); total += shares[i++])
      sum += dvec4(bases->colors[indices[i]]) * shares[i];
    mixes.colors.push_back(isFinite(sum / total) ? vec4(glm::clamp(sum / total, 0.0, 1.0)) : vec4(1));
    const auto most = static_cast<size_t>(std::max_element(shares.begin(), shares.end()) - shares.begin());
    if (!bases->displays.empty() && !indices.empty())
      mixes.displays.push_back(bases->displays[indices[most]]);
  }
  return mixes;
}

}  // namespace headlight::three_mf
