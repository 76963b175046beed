#include "core/formats/3mf/properties.h"

#include "core/base/text/strings.h"
#include "core/image/color.h"

namespace headlight::three_mf {
namespace {

class GroupReader {
 public:
  GroupReader(const XmlEntry& entry, const ZipArchive& archive, Assets& assets)
      : entry_(entry), archive_(archive), assets_(assets) {}

  /// A resource comes before those that use it.
  PropertyGroups read() {
    for (const pugi::xml_node node : childOf(entry_.root(), "resources")) {
      const std::string id(attributeOf(node, "id"));
      if (isNamed(node, "texture2d")) textures_[id] = texture(node);
      if (isNamed(node, "basematerials")) groups_[id] = baseMaterials(node);
      if (isNamed(node, "colorgroup")) groups_[id] = colorGroup(node);
      if (isNamed(node, "texture2dgroup")) groups_[id] = textureGroup(node);
      if (isNamed(node, "compositematerials")) groups_[id] = composites(node);
      if (isNamed(node, "multiproperties")) groups_[id] = topLayer(node);
    }
    return std::move(groups_);
  }

 private:
  /// "#RRGGBB" or "#RRGGBBAA".
  vec4 color(pugi::xml_node node, const char* name) const {
    const std::string text(attributeOf(node, name));
    const std::optional<vec3> rgb = parseColor(text.size() == 9 ? text.substr(0, 7) : text);
    const std::optional<vec3> alpha = text.size() == 9 ? parseColor("#0000" + text.substr(7)) : vec3(1);
    if (!rgb || !alpha) throw InputError(entry_.at(node), "{} is not a colour; write #RRGGBB", quote(text));
    return {*rgb, alpha->b};
  }

  PropertyGroup baseMaterials(pugi::xml_node node) const {
    PropertyGroup group{.isFlat = true};
    for (const pugi::xml_node base : node) {
      if (!isNamed(base, "base")) continue;
      vec4& added = group.colors.emplace_back(color(base, "displaycolor"));
      if (added.a == 0) added.a = 1;  // Nobody prints an invisible part: the writer left the byte at 0.
    }
    return group;
  }

  PropertyGroup colorGroup(pugi::xml_node node) const {
    PropertyGroup group;
    // Their alpha only counts between layers.
    for (const pugi::xml_node each : node) {
      if (isNamed(each, "color")) group.colors.emplace_back(vec3(color(each, "color")), 1);
    }
    return group;
  }

  Texture texture(pugi::xml_node node) const {
    const auto wrap = [&](const char* name) {
      const std::string_view style = attributeOf(node, name);
      return style == "mirror"                     ? Wrap::Mirror
             : style == "clamp" || style == "none" ? Wrap::Clamp
                                                   : Wrap::Repeat;
    };
    const bool isNearest = attributeOf(node, "filter") == "nearest";
    const std::string_view path = attributeOf(node, "path");
    try {
      const std::optional<std::string> bytes = readEntry(archive_, path);
      if (!bytes) throw InputError({quote(path)}, "it is missing from the archive; export it again");
      return {assets_.textureOf(*bytes, {quote(path)}),
              {wrap("tilestyleu"), wrap("tilestylev"), isNearest, isNearest}};
    } catch (const InputError& error) {
      return assets_.lostTexture(entry_.at(node), fmt::format("a texture is left out: {}", error.what()));
    }
  }

  PropertyGroup textureGroup(pugi::xml_node node) const {
    const auto texture = textures_.find(attributeOf(node, "texid"));
    if (texture == textures_.end())
      throw InputError(entry_.at(node), "no <texture2d> before it has its texid; export it again");
    PropertyGroup group{.texture = texture->second};
    for (const pugi::xml_node each : node) {
      if (isNamed(each, "tex2coord"))
        group.uvs.emplace_back(entry_.number(each, "u"), entry_.number(each, "v"));
    }
    return group;
  }

  PropertyGroup composites(pugi::xml_node node) const {
    const std::vector<vec4>& bases = findGroup(groups_, attributeOf(node, "matid"), entry_, node).colors;
    const std::vector<double> indices = entry_.numbers(node, "matindices");
    PropertyGroup group{.isFlat = true};
    for (const pugi::xml_node composite : node) {
      if (!isNamed(composite, "composite")) continue;
      std::vector<double> shares = entry_.numbers(composite, "values");
      shares.resize(indices.size());
      if (std::all_of(shares.begin(), shares.end(), [](double share) { return share == 0; }))
        shares.assign(indices.size(), 1);
      dvec4 sum(0);
      double total = 0;
      for (size_t i = 0; i < indices.size(); total += shares[i++])
        sum += dvec4(bases[entry_.checkedIndex(node, indices[i], bases.size())]) * shares[i];
      group.colors.push_back(isFinite(sum / total) ? vec4(glm::clamp(sum / total, 0.0, 1.0)) : vec4(1));
    }
    return group;
  }

  PropertyGroup topLayer(pugi::xml_node node) const {
    std::vector<std::string> ids = split(attributeOf(node, "pids"), ' ');
    std::erase(ids, "");
    if (ids.empty()) throw InputError(entry_.at(node), "<multiproperties> has no 'pids'; export it again");
    const PropertyGroup& top = findGroup(groups_, ids.back(), entry_, node);
    if (ids.size() > 1)
      assets_.log().warn(entry_.at(node),
                         "only the top one of its layers of colour is drawn; export it with one");
    PropertyGroup group{.texture = top.texture, .isFlat = top.isFlat};
    for (const pugi::xml_node multi : node) {
      if (!isNamed(multi, "multi")) continue;
      std::vector<double> indices = entry_.numbers(multi, "pindices");
      indices.resize(ids.size());
      const size_t index = entry_.checkedIndex(multi, indices.back(), top.size());
      if (top.uvs.empty()) group.colors.push_back(top.colors[index]);
      if (!top.uvs.empty()) group.uvs.push_back(top.uvs[index]);
    }
    return group;
  }

  const XmlEntry& entry_;
  const ZipArchive& archive_;
  Assets& assets_;
  std::map<std::string, Texture, std::less<>> textures_;
  PropertyGroups groups_;
};

}  // namespace

PropertyGroups readPropertyGroups(const XmlEntry& entry, const ZipArchive& archive, Assets& assets) {
  return GroupReader(entry, archive, assets).read();
}

const PropertyGroup& findGroup(const PropertyGroups& groups, std::string_view id, const XmlEntry& entry,
                               pugi::xml_node user) {
  const auto found = groups.find(id);
  if (found == groups.end())
    throw InputError(entry.at(user), "no material or colour group has the id {}; export it again", quote(id));
  return found->second;
}

}  // namespace headlight::three_mf
