#include "core/document/values.h"

namespace headlight::values {
namespace {

std::string showNumber(double number) {
  return fmt::format("{:g}", number);
}

std::string showVector(const Triple& triple) {
  const dvec3 v = triple.at(0);
  return fmt::format("`[{:g}, {:g}, {:g}]`", v.x, v.y, v.z);
}

ValueSpec ranged(ValueType type, std::string_view noun, const Range& range) {
  return plain(type, *range.inWords == '\0' ? std::string(noun) : fmt::format("{} {}", noun, range.inWords));
}

template <typename Value, typename Read, typename Show>
ValueReader<Value> readerOf(const ValueSpec& spec, const Read& read, const Show& show) {
  ValueReader<Value> reader;
  reader.spec = spec;
  reader.read = [read](const Node& node, const Key& /*key*/) { return read(node); };
  reader.show = show;
  return reader;
}

}  // namespace

ValueReader<bool> boolean() {
  return readerOf<bool>(plain(ValueType::Boolean, "true or false"), &readBoolean,
                        [](bool value) { return value ? "true" : "false"; });
}

ValueReader<std::string> text() {
  return readerOf<std::string>(plain(ValueType::Text, "text"), &readText, [](const std::string& value) {
    return value.empty() ? "" : '`' + value + '`';
  });
}

ValueReader<int> whole(int least, int most) {
  return readerOf<int>(
      plain(ValueType::Whole, fmt::format("a whole number from {} to {}", least, most)),
      [=](const Node& node) { return readWhole(node, least, most); }, &showNumber);
}

ValueReader<double> constant(const Range& range) {
  return readerOf<double>(
      ranged(ValueType::Number, "a number", range),
      [=](const Node& node) { return readConstant(node, range); }, &showNumber);
}

ValueReader<Quantity> quantity(const Range& range) {
  return readerOf<Quantity>(
      ranged(ValueType::Number, "a number", range), [=](const Node& node) { return Quantity(node, range); },
      [](const Quantity& value) { return showNumber(value.at(0)); });
}

ValueReader<Triple> vector(const Range& range) {
  return readerOf<Triple>(
      ranged(ValueType::Vector, "three numbers", range),
      [=](const Node& node) { return readVector(node, range); }, &showVector);
}

ValueReader<Triple> color() {
  return readerOf<Triple>(plain(ValueType::Color, "a colour"), &readColor, [](const Triple& value) {
    const dvec3 rgb = value.at(0);
    return rgb == dvec3(rgb.r) ? showNumber(rgb.r) : showVector(value);
  });
}

ValueSpec plain(ValueType type, std::string_view inWords) {
  ValueSpec spec;
  spec.type = type;
  spec.inWords = inWords;
  return spec;
}

ValueSpec listOrWord(std::function<const Section&()> section, std::string_view word) {
  ValueSpec spec = nested(ValueType::List, std::move(section));
  spec.choices.emplace_back(word);
  return spec;
}

ValueSpec nested(ValueType type, std::function<const Section&()> section) {
  ValueSpec spec;
  spec.type = type;
  spec.section = std::move(section);
  return spec;
}

}  // namespace headlight::values
