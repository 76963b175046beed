#pragma once

#include <map>

#include "core/formats/xml.h"
#include "core/model/curve.h"

namespace headlight {

/// Reads the keys that a COLLADA file's channels play. Throws InputError.
class ColladaSamplers {
 public:
  explicit ColladaSamplers(const XmlFile& file);

  const XmlFile& file() const { return file_; }
  /// The element that "#id" names, or an empty one.
  pugi::xml_node byUrl(std::string_view url) const;

  std::vector<double> timesOf(pugi::xml_node channel) const;
  /// Gives a curve for each of the `width` numbers in a value.
  std::vector<Curve> curvesOf(pugi::xml_node channel, size_t width) const;

 private:
  pugi::xml_node samplerOf(pugi::xml_node channel) const;
  /// The array of an input; empty if there is none.
  pugi::xml_node arrayOf(pugi::xml_node sampler, const char* semantic) const;
  std::vector<double> numbersOf(pugi::xml_node sampler, const char* semantic) const;

  const XmlFile& file_;
  std::map<std::string_view, pugi::xml_node> byId_;
};

}  // namespace headlight
