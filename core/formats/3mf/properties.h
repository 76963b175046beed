#pragma once

#include <map>

#include "core/formats/3mf/package.h"

namespace headlight::three_mf {

/// What a triangle's `pid` names: colours, or places in a texture. `p1` to `p3` pick among them.
struct PropertyGroup {
  std::vector<vec4> colors;
  std::vector<vec2> uvs;
  Texture texture;
  /// Base materials do not blend: a triangle takes its first corner's.
  bool isFlat = false;

  size_t size() const { return colors.size() + uvs.size(); }
};

using PropertyGroups = std::map<std::string, PropertyGroup, std::less<>>;

/// The groups among a model file's resources, by id.
PropertyGroups readPropertyGroups(const XmlEntry& entry, const ZipArchive& archive, Assets& assets);

/// Throws InputError, at `user`, if there is none.
const PropertyGroup& findGroup(const PropertyGroups& groups, std::string_view id, const XmlEntry& entry,
                               pugi::xml_node user);

}  // namespace headlight::three_mf
