#pragma once

#include <map>

#include "core/formats/formats.h"
#include "core/formats/xml.h"

// Assimp fills in values that a file never gave, and drops others. So effects are read here, and Assimp only
// says which material each mesh has.
namespace headlight {

/// The elements of a COLLADA file's libraries, by their ids.
class ColladaIndex {
 public:
  explicit ColladaIndex(pugi::xml_node root);

  /// Takes an id or "#id". `kind` is a list of element names. Gives an empty node if there is none.
  pugi::xml_node find(std::string_view kind, std::string_view reference) const;
  /// The <constant>, <lambert>, <phong> or <blinn> of a <material>.
  pugi::xml_node shaderOf(pugi::xml_node material) const;
  /// Every <instance_material>.
  const std::vector<pugi::xml_node>& bindings() const { return bindings_; }
  /// The number of the UV set that a material's first use binds one of its <texture>s to, or -1.
  int inputSetOf(pugi::xml_node material, pugi::xml_node texture) const;
  /// The UV sets of all of a material's textures, with its colour map's first.
  std::vector<int> inputSetsOf(pugi::xml_node material) const;

 private:
  std::multimap<std::string_view, pugi::xml_node> byId_;
  std::vector<pugi::xml_node> bindings_;
  std::map<pugi::xml_node, pugi::xml_node> firstBindings_;
};

/// The materials that have these ids. An unknown id gives the default one.
std::vector<Material> readColladaMaterials(const XmlFile& file, const std::vector<std::string>& ids,
                                           const ModelSource& source);

}  // namespace headlight
