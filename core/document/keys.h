#pragma once

#include <span>
#include <string_view>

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
  List,
  Named
};

/// One key of a document. The readers take the set of keys and each one's choices from here.
struct Key {
  std::string_view name;
  ValueType type;
  std::string_view meaning;
  /// For a Choice: words with spaces between, in the order of the enumeration that they are read into.
  std::string_view choices = {};
  /// What a Section holds, or each item of a List, or each entry of Named.
  const Section* section = nullptr;
};

struct Section {
  /// As in "unknown key 'x' in a light".
  std::string_view noun;
  std::span<const Key> keys;
};

namespace keys {
extern const Section scene, image, shading, camera, object, material, light, effects, environment;
extern const Section suite, suiteDefaults, suiteCase;
}  // namespace keys

}  // namespace headlight
