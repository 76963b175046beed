#include "core/formats/fbx/visibility.h"

#include "core/base/text/strings.h"

namespace headlight::fbx {
namespace {

/// Unreal marks collision shapes with these prefixes.
bool isCollisionShape(std::string_view name) {
  return name.starts_with("UCX_") || name.starts_with("UBX_") || name.starts_with("UCP_") ||
         name.starts_with("USP_");
}

/// In Unity's naming, "Tree_LOD1" is a coarser "Tree_LOD0".
bool isCoarserLevel(std::string_view name, const std::set<std::string>& allNames) {
  const std::string plain = lowered(name);
  const size_t tag = plain.rfind("_lod");
  return tag != std::string::npos && parseInteger(plain.substr(tag + 4)) > 0 &&
         allNames.contains(plain.substr(0, tag) + "_lod0");
}

bool isSwitchedOff(const Object& node) {
  return node.properties.number("Visibility", 1) == 0 || node.properties.number("Show", 1) == 0;
}

std::set<const Object*> onHiddenLayers(const Document& document) {
  std::set<const Object*> hidden;
  for (const Object& object : document.objects()) {
    if (object.kind != "DisplayLayer" || !isSwitchedOff(object)) continue;
    for (const Object* member : object.all("Model")) hidden.insert(member);
  }
  return hidden;
}

}  // namespace

std::set<const Object*> hiddenNodes(const Document& document, const Stack& stack) {
  std::set<std::string> names;
  for (const Object& object : document.objects()) {
    if (object.is("Model")) names.insert(lowered(object.name));
  }
  std::set<const Object*> hidden = onHiddenLayers(document);
  std::vector<const Object*> waiting = {&document.scene()};
  while (!waiting.empty()) {
    const Object& parent = *waiting.back();
    waiting.pop_back();
    const bool holdsLevels = parent.kind == "LodGroup" || !parent.all("NodeAttribute", "LodGroup").empty();
    const std::vector<const Object*> children = parent.all("Model");
    for (const Object* node : children) {
      const bool inherits =
          hidden.contains(&parent) && node->properties.number("Visibility Inheritance", 1) != 0;
      const bool isStandIn = holdsLevels ? node != children[0]
                                         : isCoarserLevel(node->name, names) || isCollisionShape(node->name);
      if (isStandIn && !holdsLevels)
        document.source().log().note(
            document.source().at(),
            "nodes named as collision shapes or coarser levels of detail are left out");
      const AnimatedProperty* curve = stack.find(*node, "Visibility");
      const bool isDriven = curve != nullptr && curve->leaves(0);
      // A group of levels switches them itself, by the camera's distance.
      if (inherits || isStandIn || (isSwitchedOff(*node) && !holdsLevels && !isDriven)) hidden.insert(node);
      waiting.push_back(node);
    }
  }
  return hidden;
}

}  // namespace headlight::fbx
