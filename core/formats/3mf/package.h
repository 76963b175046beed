#pragma once

#include "core/formats/containers/zip_archive.h"
#include "core/formats/formats.h"
#include "core/formats/xml.h"

// The files within a 3MF archive, and the values in them.
namespace headlight::three_mf {

/// `name` is a path from the archive's root, as a URI spells it.
std::optional<std::string> readEntry(const ZipArchive& archive, std::string_view name);

/// Names are compared without their namespace prefix, which each writer chooses freely.
std::string_view nameOf(pugi::xml_node node);
bool isNamed(pugi::xml_node node, std::string_view name);
pugi::xml_node childOf(pugi::xml_node node, std::string_view name);
std::vector<pugi::xml_node> childrenOf(pugi::xml_node node, std::string_view name);
std::string_view attributeOf(pugi::xml_node node, std::string_view name);

/// One XML file of the archive. What reads a value throws InputError if it is missing or wrong.
class XmlEntry {
 public:
  XmlEntry(const ZipArchive& archive, std::string_view name, const ModelSource& source);

  pugi::xml_node root() const { return xml_.document().document_element(); }
  Log& log() const { return log_; }
  Location at(pugi::xml_node node) const { return xml_.at(node); }

  double number(pugi::xml_node node, const char* name) const;
  std::vector<double> numbers(pugi::xml_node node, const char* name) const;
  /// Reads "#RRGGBB" or "#RRGGBBAA".
  vec4 color(pugi::xml_node node, const char* name) const;
  size_t index(pugi::xml_node node, const char* name, size_t count) const;
  size_t checkedIndex(pugi::xml_node node, double value, size_t count) const;

 private:
  double parse(pugi::xml_node node, const char* name, std::string_view word) const;

  Log& log_;
  mutable bool hasNotedCommas_ = false;
  std::string bytes_;
  XmlFile xml_;
};

}  // namespace headlight::three_mf
