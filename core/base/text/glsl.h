#pragma once

#include <set>
#include <span>
#include <string_view>
#include <vector>

namespace headlight {

struct GlslToken {
  /// A word, a number or one other character, as a view into the source.
  std::string_view text;
  int line = 1;
  /// Whether the token's line starts with #.
  bool isDirective = false;

  bool isWord() const;
};

/// Splits a shader into tokens, and drops white space and comments.
std::vector<GlslToken> tokenizeGlsl(std::string_view source);

/// The macros, types, functions and variables that are declared outside any function.
std::set<std::string_view> globalNamesIn(std::span<const GlslToken> tokens);

}  // namespace headlight
