#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/system/files.h"

namespace headlight {

namespace fs = std::filesystem;

/// A value in a YAML or JSON document, which remembers where it was written.
struct Node {
  enum class Kind { Null, Scalar, List, Map };

  Kind kind = Kind::Null;
  Location where;
  /// The value came from a flag, where "1,2,3" is a list.
  bool fromFlag = false;
  /// The folder of the file that has the flag, unless it was on the command line.
  std::optional<fs::path> flagFolder;
  std::string text;
  /// A list's items, or a map's values.
  std::vector<Node> items;
  /// A map's keys, as scalars.
  std::vector<Node> keys;

  bool isScalar() const { return kind == Kind::Scalar; }
  bool isList() const { return kind == Kind::List; }
  bool isMap() const { return kind == Kind::Map; }

  /// A map's value for a key, or null.
  const Node* find(std::string_view key) const;
  Node* find(std::string_view key);
  /// A map's value for a key, added as Null at `from` if it is not there.
  Node& findOrAdd(const std::string& key, const Location& from);
  void erase(std::string_view key);
  std::vector<std::string> keyNames() const;

  /// Sets `flagFolder` here and below, for flags that were written in a file.
  void setFlagFolder(const fs::path& path);

  /// What a path in this node is relative to.
  fs::path folder() const { return fromFlag ? flagFolder.value_or("") : fs::path(where.file).parent_path(); }
  NamedBy namedBy() const { return fromFlag && !flagFolder ? NamedBy::User : NamedBy::Input; }
};

/// Parses JSON, or YAML if the name does not end in .json. Aliases and merge keys are expanded, and a
/// repeated key is an error.
Node parseDocument(std::string_view bytes, const std::string& file);

Node readDocument(const fs::path& path);

/// A value from the command line: a [list] or {map} in YAML, or else plain text.
Node parseFlagValue(const std::string& text, const std::string& flag);

}  // namespace headlight
