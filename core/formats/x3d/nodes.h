#pragma once

#include <map>

#include "core/formats/formats.h"
#include "core/formats/xml.h"

// X3D in its XML encoding (ISO/IEC 19776-1).
namespace headlight::x3d {

/// The nodes of a file, and their fields. What reads a field throws InputError if it is malformed.
class Nodes {
 public:
  explicit Nodes(const ModelSource& source);

  const ModelSource& source() const { return source_; }
  pugi::xml_node scene() const { return scene_; }
  Location at(pugi::xml_node node) const { return file_.at(node); }

  /// The node itself, or the one that its USE names.
  pugi::xml_node resolved(pugi::xml_node node) const;
  /// The first child whose name starts with `kind`, resolved.
  pugi::xml_node child(pugi::xml_node parent, std::string_view kind) const;

  std::vector<double> numbers(pugi::xml_node node, const char* field) const {
    return file_.numbers(node, node.attribute(field).value());
  }
  double number(pugi::xml_node node, const char* field, double fallback) const {
    return vector(node, field, dvec4(fallback)).x;
  }
  /// Numbers that are not written are the fallback's.
  dvec4 vector(pugi::xml_node node, const char* field, dvec4 fallback) const;

  /// Warns once of each kind of node.
  void leaveOut(pugi::xml_node node) const;

 private:
  const ModelSource& source_;
  XmlFile file_;
  pugi::xml_node scene_;
  /// For each USE, the latest DEF of its name before it.
  std::map<pugi::xml_node, pugi::xml_node> definitions_;
};

bool flag(pugi::xml_node node, const char* field, bool fallback);

}  // namespace headlight::x3d
