#pragma once

#include "core/document/keys.h"
#include "core/document/quantity.h"

namespace headlight {

/// Refuses an unknown version. Call it first, since a newer document may also have unknown keys.
void checkVersion(const Node& document, std::string_view kind);

// Each reads one node as one type, or throws an InputError that says what was expected.

const std::string& readText(const Node& node);
bool readBoolean(const Node& node);
/// A number or an expression, without `t`.
double readConstant(const Node& node, const Range& range = {});
int readWhole(const Node& node, int least, int most);
const std::vector<Node>& readList(const Node& node);
/// The items of a list of numbers, or of "1,2,3" from the command line; none if the node is neither.
std::vector<Node> numbersIn(const Node& node);
Triple readVector(const Node& node, const Range& range = {});
Triple readColor(const Node& node);
/// The index among the key's choices.
size_t readChoice(const Node& node, const Key& key);
/// Whether a colour is written as one number.
bool isGrey(const Node& node);

/// A map whose keys have been held against a Section.
class Fields {
 public:
  /// A null node, or one with no value, reads as an empty map.
  Fields(const Node* node, const Section& section);

  const Node* operator[](std::string_view key) const { return node_ != nullptr ? node_->find(key) : nullptr; }
  /// Throws InputError if the key is left out.
  const Node& required(std::string_view key) const;

 private:
  const Node* node_;
  const Section& section_;
};

}  // namespace headlight
