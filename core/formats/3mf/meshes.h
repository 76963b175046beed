#pragma once

#include "core/formats/3mf/project.h"
#include "core/formats/3mf/properties.h"
#include "core/mesh/part_builder.h"

namespace headlight::three_mf {

/// Reads the meshes of one model file, and adds the materials that they use to a list.
class MeshReader {
 public:
  MeshReader(const XmlEntry& entry, PropertyGroups groups, const Project& project,
             std::vector<Material>& materials)
      : entry_(entry), groups_(std::move(groups)), project_(project), materials_(materials) {}

  /// `filament` is the object's or part's, and `ranges` are those of its ObjectSettings.
  Mesh read(pugi::xml_node object, size_t filament, std::span<const Volume> ranges);

 private:
  /// A group and an index into it, or no group and a filament.
  using Property = std::pair<const PropertyGroup*, size_t>;
  /// The index that stands for a group as a whole.
  static constexpr size_t wholeGroup = SIZE_MAX;

  std::vector<dvec3> readPoints(pugi::xml_node mesh) const;
  std::array<Property, 3> propertiesOf(pugi::xml_node triangle, pugi::xml_node object) const;
  uint32_t materialFor(const Property& property);
  uint32_t filamentMaterial(size_t filament);
  bool addPainted(pugi::xml_node triangle, const std::array<uint32_t, 3>& corners, size_t filament,
                  Mesh& mesh, PartBuilder& parts);

  const XmlEntry& entry_;
  PropertyGroups groups_;
  const Project& project_;
  std::vector<Material>& materials_;
  std::map<Property, uint32_t> materialIndices_;
  bool hasWarnedOfPaint_ = false;
};

}  // namespace headlight::three_mf
