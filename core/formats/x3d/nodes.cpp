#include "core/formats/x3d/nodes.h"

#include "core/base/text/strings.h"

namespace headlight::x3d {

Nodes::Nodes(const ModelSource& source) : source_(source), file_(source.bytes, source.path.string()) {
  scene_ = file_.document().child("X3D").child("Scene");
  if (scene_.empty()) throw InputError(source.at(), "there is no <Scene> in an <X3D>; save it as X3D in XML");
  std::map<std::string_view, pugi::xml_node> named;
  scene_.find_node([&](pugi::xml_node node) {
    if (!node.attribute("USE").empty()) definitions_[node] = named[trimmed(node.attribute("USE").value())];
    if (node.attribute("USE").empty() && !node.attribute("DEF").empty())
      named[trimmed(node.attribute("DEF").value())] = node;
    return false;
  });
}

pugi::xml_node Nodes::resolved(pugi::xml_node node) const {
  const auto use = definitions_.find(node);
  if (use == definitions_.end()) return node;
  if (use->second.empty())
    throw InputError(at(node), "no node before this one has DEF={}; correct the name",
                     quote(node.attribute("USE").value()));
  return use->second;
}

pugi::xml_node Nodes::child(pugi::xml_node parent, std::string_view kind) const {
  return resolved(parent.find_child(
      [&](pugi::xml_node node) { return std::string_view(node.name()).starts_with(kind); }));
}

dvec4 Nodes::vector(pugi::xml_node node, const char* field, dvec4 fallback) const {
  const std::vector<double> values = numbers(node, field);
  for (size_t i = 0; i < std::min<size_t>(values.size(), 4); ++i) fallback[static_cast<int>(i)] = values[i];
  if (!isFinite(fallback))
    throw InputError(at(node), "'{}' in <{}> is infinite or not a number; correct it", field, node.name());
  return fallback;
}

void Nodes::leaveOut(pugi::xml_node node) const {
  source_.log().lose(source_.at(), "{} nodes are left out; export the scene as plain meshes in one file",
                     quote(node.name()));
}

bool flag(pugi::xml_node node, const char* field, bool fallback) {
  return node.attribute(field).empty() ? fallback
                                       : equalIgnoringCase(trimmed(node.attribute(field).value()), "true");
}

}  // namespace headlight::x3d
