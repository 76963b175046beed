#pragma once

#include "core/formats/3mf/properties.h"
#include "core/mesh/part_builder.h"

namespace headlight::three_mf {

/// Reads the meshes of one model file, and adds the materials that they use to a list.
class MeshReader {
 public:
  MeshReader(const XmlEntry& entry, PropertyGroups groups, std::vector<Material>& materials)
      : entry_(entry), groups_(std::move(groups)), materials_(materials) {}

  Mesh read(pugi::xml_node object);

 private:
  /// A group and an index into it.
  using Property = std::pair<const PropertyGroup*, size_t>;
  /// The index that stands for a group as a whole.
  static constexpr size_t wholeGroup = SIZE_MAX;

  std::array<Property, 3> propertiesOf(pugi::xml_node triangle, pugi::xml_node object) const;
  uint32_t materialFor(const Property& property);

  const XmlEntry& entry_;
  PropertyGroups groups_;
  std::vector<Material>& materials_;
  std::map<Property, uint32_t> materialIndices_;
};

}  // namespace headlight::three_mf
