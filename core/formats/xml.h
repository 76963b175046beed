#pragma once

#include <pugixml.hpp>
#include <string_view>
#include <vector>

#include "core/base/error.h"
#include "core/base/text/text.h"

namespace headlight {

/// A parsed XML file that can tell where its elements are. `bytes` may be in any encoding that Text reads,
/// and must outlive it.
class XmlFile {
 public:
  XmlFile(std::string_view bytes, std::string name);

  const pugi::xml_document& document() const { return document_; }
  Location at(pugi::xml_node node) const { return at(node.offset_debug()); }

  /// The numbers in a text that belongs to `node`, between spaces or commas. Throws InputError.
  std::vector<double> numbers(pugi::xml_node node, std::string_view text) const;

 private:
  Location at(ptrdiff_t offset) const;

  Text text_;
  std::string name_;
  pugi::xml_document document_;
};

}  // namespace headlight
