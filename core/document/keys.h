#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace headlight {

struct Section;

enum class ValueType {
  Number,
  Whole,
  Boolean,
  Text,
  Choice,
  Vector,
  Color,
  Special,
  Section,
  SectionOrName,
  SectionOrList,
  List,
  Named
};

/// What a key takes.
struct ValueSpec {
  ValueType type = ValueType::Special;
  /// For the manual: a range, or the form of a Special value.
  std::string inWords;
  /// For a List, words that may stand in its place.
  std::vector<std::string> choices;
  /// What a Section holds, or each item of a List, or each entry of Named.
  std::function<const Section&()> section;
};

/// A flag that stands for a key. For a key of a list's items, it sets the first item's.
struct KeyFlag {
  std::string_view name;
  /// What its value is called; empty for a switch, and for a key that has choices.
  std::string_view value;
  /// What a switch sets the key to.
  std::string_view setting;
  /// The flag's help, if the first sentence of the key's meaning would not do.
  std::string_view help;
  /// The flag takes these keys, with spaces between, off its own section and off every object.
  std::string_view clears;
};

struct KeyOptions {
  KeyFlag flag;
  /// The default in words, if the field's initial value does not show it.
  std::string_view byDefault;
  /// A key of the same section that an override of this one takes away.
  std::string_view rival;
  /// The bits of idle::Condition under which an override of this key has no effect.
  uint32_t idleWhen = 0;
};

/// One key of a document. Its texts are Markdown.
struct Key {
  std::string_view name;
  ValueSpec value;
  std::string_view meaning;
  std::string byDefault;
  KeyFlag flag;
  std::string_view rival;
  uint32_t idleWhen = 0;
};

/// The keys of one kind of map. Checking, flags, help, the manual and the schemas all come from it.
struct Section {
  /// What messages call the map, as in "unknown key 'x' in a light".
  std::string_view noun;
  std::vector<Key> keys;

  const Key* find(std::string_view name) const {
    const auto found =
        std::find_if(keys.begin(), keys.end(), [&](const Key& key) { return key.name == name; });
    return found == keys.end() ? nullptr : &*found;
  }
};

}  // namespace headlight
