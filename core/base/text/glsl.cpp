#include "core/base/text/glsl.h"

#include <algorithm>

#include "core/base/text/strings.h"

namespace headlight {
namespace {

bool isWordCharacter(char c) {
  return c == '_' || isDigit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

/// The length of the comment that starts the text, or 0. One that never ends also gives 0, and is left for
/// the compiler to report.
size_t commentLength(std::string_view text) {
  if (text.starts_with("//")) return std::min(text.find('\n'), text.size());
  const size_t end = text.starts_with("/*") ? text.find("*/", 2) : std::string_view::npos;
  return end == std::string_view::npos ? 0 : end + 2;
}

bool isPunctuation(const GlslToken& token, std::string_view characters) {
  return token.text.size() == 1 && characters.find(token.text) != std::string_view::npos;
}

}  // namespace

bool GlslToken::isWord() const {
  return isWordCharacter(text[0]) && !isDigit(text[0]);
}

std::vector<GlslToken> tokenizeGlsl(std::string_view source) {
  std::vector<GlslToken> tokens;
  int line = 1;
  bool isDirective = false;
  while (!source.empty()) {
    size_t length = commentLength(source);
    if (length == 0 && !isSpace(source[0])) {
      const auto word = static_cast<size_t>(std::find_if_not(source.begin(), source.end(), isWordCharacter) -
                                            source.begin());
      length = source.starts_with("/*") ? source.size() : std::max<size_t>(word, 1);
      isDirective = isDirective || source[0] == '#';
      tokens.push_back({source.substr(0, length), line, isDirective});
    }
    length = std::max<size_t>(length, 1);
    if (source[0] == '\n' && (tokens.empty() || tokens.back().text != "\\")) isDirective = false;
    line += static_cast<int>(std::count(source.begin(), source.begin() + length, '\n'));
    source.remove_prefix(length);
  }
  return tokens;
}

std::set<std::string_view> globalNamesIn(std::span<const GlslToken> tokens) {
  std::set<std::string_view> names;
  std::vector<GlslToken> code;
  for (size_t i = 0; i < tokens.size(); ++i) {
    if (i >= 2 && tokens[i - 2].text == "#" && tokens[i - 1].text == "define") names.insert(tokens[i].text);
    if (!tokens[i].isDirective) code.push_back(tokens[i]);
  }
  int depth = 0;
  for (size_t i = 1; i + 1 < code.size(); ++i) {
    // The members of a uniform block are global.
    const bool opensBlock = i >= 2 && code[i - 2].text == "uniform";
    if (isPunctuation(code[i], "({") && !opensBlock) ++depth;
    if (isPunctuation(code[i], ")}")) depth = std::max(depth - 1, 0);
    const bool followsType = code[i - 1].isWord() && isPunctuation(code[i + 1], "({[=,;");
    const bool followsList = isPunctuation(code[i - 1], "}],") && isPunctuation(code[i + 1], "[=,;");
    if (depth == 0 && code[i].isWord() && (followsType || followsList)) names.insert(code[i].text);
  }
  return names;
}

}  // namespace headlight
