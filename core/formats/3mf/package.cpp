#include "core/formats/3mf/package.h"

#include <utility>

#include "core/base/system/references.h"
#include "core/base/text/strings.h"
#include "core/image/color.h"

namespace headlight::three_mf {
namespace {

std::string_view withoutPrefix(std::string_view name) {
  return name.substr(name.find(':') + 1);
}

std::string requireEntry(const ZipArchive& archive, std::string_view name, const ModelSource& source) {
  std::optional<std::string> bytes = readEntry(archive, name);
  if (!bytes) throw InputError(source.at(), "{} is missing from the archive; export it again", quote(name));
  return std::move(*bytes);
}

}  // namespace

std::optional<std::string> readEntry(const ZipArchive& archive, std::string_view name) {
  if (name.starts_with('/')) name.remove_prefix(1);
  std::optional<std::string> bytes = archive.read(std::string(name));
  return bytes ? std::move(bytes) : archive.read(percentDecoded(name));
}

std::string_view nameOf(pugi::xml_node node) {
  return withoutPrefix(node.name());
}

bool isNamed(pugi::xml_node node, std::string_view name) {
  return nameOf(node) == name;
}

pugi::xml_node childOf(pugi::xml_node node, std::string_view name) {
  return node.find_child([&](pugi::xml_node child) { return isNamed(child, name); });
}

std::vector<pugi::xml_node> childrenOf(pugi::xml_node node, std::string_view name) {
  std::vector<pugi::xml_node> children;
  for (const pugi::xml_node child : node) {
    if (isNamed(child, name)) children.push_back(child);
  }
  return children;
}

std::string_view attributeOf(pugi::xml_node node, std::string_view name) {
  return trimmed(
      node.find_attribute([&](pugi::xml_attribute each) { return withoutPrefix(each.name()) == name; })
          .value());
}

XmlEntry::XmlEntry(const ZipArchive& archive, std::string_view name, const ModelSource& source)
    : log_(source.log()),
      bytes_(requireEntry(archive, name, source)),
      xml_(bytes_, fmt::format("{}: {}", source.path.string(), quote(name))) {}

double XmlEntry::parse(pugi::xml_node node, const char* name, std::string_view word) const {
  if (const std::optional<double> value = parseNumber(word)) return *value;
  const std::optional<double> value = parseNumber(replaced(word, ",", "."));
  if (!value)
    throw InputError(at(node), "{}={} in <{}> is not a number; correct it", name, quote(word), node.name());
  if (!std::exchange(hasNotedCommas_, true))
    log_.note(at(node), "commas are read as decimal points, as in {}", quote(word));
  return *value;
}

double XmlEntry::number(pugi::xml_node node, const char* name) const {
  return parse(node, name, trimmed(node.attribute(name).value()));
}

std::vector<double> XmlEntry::numbers(pugi::xml_node node, const char* name) const {
  std::vector<double> values;
  for (const std::string& word : split(node.attribute(name).value(), ' ')) {
    if (!word.empty()) values.push_back(parse(node, name, word));
  }
  return values;
}

vec4 XmlEntry::color(pugi::xml_node node, const char* name) const {
  const std::string text(attributeOf(node, name));
  const std::optional<vec3> rgb = parseColor(text.size() == 9 ? text.substr(0, 7) : text);
  const std::optional<vec3> alpha = text.size() == 9 ? parseColor("#0000" + text.substr(7)) : vec3(1);
  if (!rgb || !alpha) throw InputError(at(node), "{} is not a colour; write #RRGGBB", quote(text));
  return {*rgb, alpha->b};
}

size_t XmlEntry::index(pugi::xml_node node, const char* name, size_t count) const {
  return checkedIndex(node, number(node, name), count);
}

size_t XmlEntry::checkedIndex(pugi::xml_node node, double value, size_t count) const {
  if (!isIndexInto(value, count) || value != std::floor(value)) {
    throw InputError(at(node), "index {} in <{}> is out of range: there are {}, counted from 0; correct it",
                     value, node.name(), count);
  }
  return static_cast<size_t>(value);
}

}  // namespace headlight::three_mf
