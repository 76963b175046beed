#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace headlight {

/// ASCII white space, whatever the locale.
constexpr bool isSpace(char c) {
  return c == ' ' || (c >= '\t' && c <= '\r');
}
constexpr bool isDigit(char c) {
  return c >= '0' && c <= '9';
}

std::string_view trimmed(std::string_view text);

/// Takes a line and its line feed off the front of `text`.
inline std::string_view takeTrimmedLine(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return trimmed(line);
}

std::string lowered(std::string_view text);
bool equalIgnoringCase(std::string_view a, std::string_view b);
std::string replaced(std::string_view text, std::string_view from, std::string_view to);
std::vector<std::string> split(std::string_view text, char separator);
std::string joined(const std::vector<std::string>& items, std::string_view separator);

/// Whether a word is in a list that has single spaces between its words.
bool isOneOf(std::string_view word, std::string_view list);

/// Drops the items that `others` lacks.
void keepCommon(std::vector<std::string>& items, const std::vector<std::string>& others);

/// Splits at the commas outside brackets, so that "max(1,2),[3,4]" has two items.
std::vector<std::string> splitList(std::string_view text);

/// The user's text as a message shows it: in quotes, cut short, and printable.
std::string quote(std::string_view text);

/// The first `most` items in quotes, and how many more there are.
std::string quotedList(const std::vector<std::string>& items, size_t most);

/// A word as a POSIX shell needs it written.
std::string shellQuoted(std::string_view word);
/// A path as a POSIX shell needs it written, so that it does not pass for a flag.
std::string shellPath(const std::string& path);

/// A count with its noun, as in "1 pixel" and "2 pixels".
std::string counted(size_t count, std::string_view noun);

/// The nearest number that is written with that many significant digits.
double roundedTo(double number, int digits);

/// The whole text as a decimal number, which may be infinite or NaN.
std::optional<double> parseNumber(std::string_view text);
std::optional<long long> parseInteger(std::string_view text);

}  // namespace headlight
