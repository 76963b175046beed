#include "core/formats/xml.h"

#include <algorithm>

#include "core/base/text/strings.h"

namespace headlight {

XmlFile::XmlFile(std::string_view bytes, std::string name) : text_(bytes, {name}), name_(std::move(name)) {
  const pugi::xml_parse_result result =
      document_.load_buffer(text_.view().data(), text_.view().size(),
                            pugi::parse_default | pugi::parse_trim_pcdata, pugi::encoding_utf8);
  if (!result) {
    throw InputError(at(result.offset), "this is not valid XML ({}); if it is cut short, copy it again",
                     result.description());
  }
  // A comment splits a text in two.
  document_.find_node([](pugi::xml_node first) {
    const auto isText = [](pugi::xml_node node) { return node.type() == pugi::node_pcdata; };
    if (!isText(first) || !isText(first.next_sibling())) return false;
    std::string whole = first.value();
    while (isText(first.next_sibling())) {
      whole.append(" ").append(first.next_sibling().value());
      first.parent().remove_child(first.next_sibling());
    }
    first.set_value(whole.c_str());
    return false;
  });
}

std::vector<double> XmlFile::numbers(pugi::xml_node node, std::string_view text) const {
  std::vector<double> values;
  const auto isGap = [](char c) { return isSpace(c) || c == ','; };
  for (const auto* start = text.begin();
       (start = std::find_if_not(start, text.end(), isGap)) != text.end();) {
    const std::string_view word(start, std::find_if(start, text.end(), isGap));
    const std::optional<double> value = parseNumber(word);
    if (!value)
      throw InputError(at(node), "{} in <{}> is not a number; correct it", quote(word), node.name());
    values.push_back(*value);
    start = word.end();
  }
  return values;
}

Location XmlFile::at(ptrdiff_t offset) const {
  const std::string_view before = text_.view().substr(0, static_cast<size_t>(std::max<ptrdiff_t>(offset, 0)));
  return {name_, 1 + static_cast<int>(std::count(before.begin(), before.end(), '\n'))};
}

}  // namespace headlight
