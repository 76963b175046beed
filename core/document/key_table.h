#pragma once

#include "core/document/values.h"

namespace headlight {

/// A key, and the field of a Target that it fills.
template <typename Target>
struct KeyRow {
  /// `field` is a member pointer, or a function from a Target to a reference. The field's initial value is
  /// the key's default.
  template <typename Field, typename Value>
  KeyRow(std::string_view name, Field field, const ValueReader<Value>& reader, std::string_view meaning,
         const KeyOptions& options = {})
      : KeyRow(name, reader.spec, meaning, options) {
    fill = [field, read = reader.read](const Node& node, const Key& own, Target& target) {
      std::invoke(field, target) = read(node, own);
    };
    if constexpr (std::is_same_v<std::invoke_result_t<Field, Target&>, Value&>) {
      Target initial;
      if (key.byDefault.empty() && reader.show) key.byDefault = reader.show(std::invoke(field, initial));
    }
  }

  /// A key that the table's user reads, from the Fields that read() returns.
  KeyRow(std::string_view name, const ValueSpec& value, std::string_view meaning,
         const KeyOptions& options = {})
      : key{name,         value,         meaning,         std::string(options.byDefault),
            options.flag, options.rival, options.idleWhen} {}

  Key key;
  std::function<void(const Node&, const Key&, Target&)> fill;
};

/// A Section that reads itself.
template <typename Target>
class KeyTable : public Section {
 public:
  KeyTable(std::string_view name, std::vector<KeyRow<Target>> rows) : rows_(std::move(rows)) {
    noun = name;
    for (const KeyRow<Target>& row : rows_) keys.push_back(row.key);
  }

  /// Checks a map, which may be null, and fills the fields of the keys that it has. Throws InputError.
  Fields read(const Node* node, Target& target) const {
    const Fields fields(node, *this);
    for (const KeyRow<Target>& row : rows_) {
      if (const Node* value = fields[row.key.name]; value != nullptr && row.fill)
        row.fill(*value, row.key, target);
    }
    return fields;
  }

 private:
  std::vector<KeyRow<Target>> rows_;
};

}  // namespace headlight
