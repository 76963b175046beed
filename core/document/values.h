#pragma once

#include "core/document/fields.h"

namespace headlight {

/// How one kind of value is read, and how the manual writes one.
template <typename Value>
struct ValueReader {
  ValueSpec spec;
  std::function<Value(const Node&, const Key&)> read;
  std::function<std::string(const Value&)> show;
};

namespace values {

ValueReader<bool> boolean();
ValueReader<std::string> text();
ValueReader<int> whole(int least, int most);
/// A number that cannot change with time.
ValueReader<double> constant(const Range& range);
ValueReader<Quantity> quantity(const Range& range = {});
ValueReader<Triple> vector(const Range& range = {});
ValueReader<Triple> color();

template <typename Value>
ValueReader<Value> choice(const std::vector<std::pair<std::string_view, Value>>& choices) {
  ValueReader<Value> reader;
  reader.spec.type = ValueType::Choice;
  for (const auto& entry : choices) reader.spec.choices.emplace_back(entry.first);
  reader.read = [choices](const Node& node, const Key& key) { return choices[readChoice(node, key)].second; };
  reader.show = [choices](const Value& value) {
    const auto found = std::find_if(choices.begin(), choices.end(),
                                    [&](const auto& entry) { return entry.second == value; });
    return fmt::format("`{}`", found->first);
  };
  return reader;
}

/// A value with a reader of its own. Its default is given in words.
template <typename Value>
ValueReader<Value> custom(Value (*read)(const Node&), std::string_view inWords,
                          ValueType type = ValueType::Special) {
  ValueReader<Value> reader;
  reader.spec.type = type;
  reader.spec.inWords = inWords;
  reader.read = [read](const Node& node, const Key& /*key*/) { return read(node); };
  return reader;
}

// These are for keys that fill no field by themselves, since reading them takes more than the value.

ValueSpec plain(ValueType type, std::string_view inWords);
ValueSpec nested(ValueType type, std::function<const Section&()> section);
ValueSpec listOrWord(std::function<const Section&()> section, std::string_view word);

}  // namespace values
}  // namespace headlight
