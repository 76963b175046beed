#include "core/formats/assimp/collada_bindings.h"

#include "core/formats/assimp/collada_effects.h"

namespace headlight {
namespace {

/// Numbers a primitive's UV sets from 0. A set that it lacks means its first.
void numberUvSetsOf(pugi::xml_node primitive, const std::vector<int>& sets) {
  std::vector<pugi::xml_node> inputs;
  for (const pugi::xml_node input : primitive.children("input")) {
    if (std::string_view(input.attribute("semantic").value()) == "TEXCOORD") inputs.push_back(input);
  }
  if (inputs.empty() || sets.empty()) return;
  std::vector<pugi::xml_node> wanted;
  for (const int set : std::span(sets).first(std::min<size_t>(sets.size(), 2))) {
    const auto bound = std::ranges::find_if(
        inputs, [&](pugi::xml_node input) { return input.attribute("set").as_int() == set; });
    wanted.push_back(bound != inputs.end() ? *bound : inputs[0]);
  }
  for (size_t set = 0; set < wanted.size(); ++set) {
    pugi::xml_node copy = primitive.insert_copy_before(wanted[set], inputs[0]);
    copy.remove_attribute("set");
    copy.append_attribute("set").set_value(set);
  }
  // The other inputs stay under later numbers, since their offsets say how many indices a corner has.
  for (size_t i = 0; i < inputs.size(); ++i) {
    inputs[i].remove_attribute("set");
    inputs[i].append_attribute("set").set_value(wanted.size() + i);
    if (std::ranges::count(wanted, inputs[i]) > 0) primitive.remove_child(inputs[i]);
  }
}

/// A primitive's UV sets follow the material that the first use of its geometry binds.
void numberUvSets(const ColladaIndex& index) {
  std::set<pugi::xml_node> done;
  for (const pugi::xml_node binding : index.bindings()) {
    pugi::xml_node geometry =
        index.find("geometry controller", binding.parent().parent().parent().attribute("url").value());
    // A skin may stand on a morph.
    for (int step = 0; step < 2 && std::string_view(geometry.name()) == "controller"; ++step)
      geometry = index.find("geometry controller",
                            geometry.select_node("skin | morph").node().attribute("source").value());
    for (const pugi::xml_node primitive : geometry.child("mesh")) {
      if (std::string_view(primitive.attribute("material").value()) == binding.attribute("symbol").value() &&
          done.insert(primitive).second)
        numberUvSetsOf(primitive,
                       index.inputSetsOf(index.find("material", binding.attribute("target").value())));
    }
  }
}

/// Assimp passes over the binding of a symbol that is also the id of a material.
void renameSymbols(pugi::xml_node root, const ColladaIndex& index) {
  std::set<std::string> bound;
  const auto rename = [](pugi::xml_attribute name) {
    name.set_value(fmt::format("symbol {}", name.value()).c_str());
  };
  for (const pugi::xml_node binding : index.bindings()) {
    bound.insert(binding.attribute("symbol").value());
    rename(binding.attribute("symbol"));
  }
  for (const pugi::xpath_node& symbol : root.select_nodes("library_geometries/geometry/mesh/*/@material")) {
    if (bound.contains(symbol.attribute().value())) rename(symbol.attribute());
  }
}

/// Assimp gives a mesh that has no material the first one by id, so a spare one goes before all.
void blankMaterials(pugi::xml_node root) {
  while (root.remove_child("library_images") || root.remove_child("library_effects")) {
  }
  root.prepend_child("library_effects").append_child("effect").append_attribute("id") = "blank";
  root.prepend_child("library_materials").append_child("material").append_attribute("id") = "!";
  for (const pugi::xpath_node& each : root.select_nodes("library_materials/material")) {
    pugi::xml_node material = each.node();
    material.remove_attribute("name");
    material.remove_children();
    material.append_child("instance_effect").append_attribute("url") = "#blank";
  }
}

}  // namespace

void simplifyBindings(pugi::xml_node root) {
  const ColladaIndex index(root);
  numberUvSets(index);
  renameSymbols(root, index);
  blankMaterials(root);
}

}  // namespace headlight
