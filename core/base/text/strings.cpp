#include "core/base/text/strings.h"

#include <fast_float/fast_float.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>

#include "core/base/text/text.h"

namespace headlight {
namespace {

char lowerLetter(char c) {
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

std::string_view withoutPlus(std::string_view text) {
  if (text.size() > 1 && text[0] == '+' && text[1] != '-') text.remove_prefix(1);
  return text;
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && isSpace(text.front())) text.remove_prefix(1);
  while (!text.empty() && isSpace(text.back())) text.remove_suffix(1);
  return text;
}

std::string lowered(std::string_view text) {
  std::string result(text);
  std::transform(result.begin(), result.end(), result.begin(), lowerLetter);
  return result;
}

bool equalIgnoringCase(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return lowerLetter(x) == lowerLetter(y); });
}

std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (size_t at = text.find(from); at != std::string_view::npos; at = text.find(from)) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  result.append(text);
  return result;
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> items;
  for (size_t at = text.find(separator); at != std::string_view::npos; at = text.find(separator)) {
    items.emplace_back(text.substr(0, at));
    text.remove_prefix(at + 1);
  }
  items.emplace_back(text);
  return items;
}

std::string joined(const std::vector<std::string>& items, std::string_view separator) {
  return fmt::format("{}", fmt::join(items, separator));
}

bool isOneOf(std::string_view word, std::string_view list) {
  for (size_t start = 0, end = 0; start < list.size(); start = end + 1) {
    end = std::min(list.find(' ', start), list.size());
    if (list.substr(start, end - start) == word) return true;
  }
  return false;
}

void keepCommon(std::vector<std::string>& items, const std::vector<std::string>& others) {
  std::erase_if(items,
                [&](const std::string& item) { return std::count(others.begin(), others.end(), item) == 0; });
}

std::vector<std::string> splitList(std::string_view text) {
  std::vector<std::string> items(1);
  int depth = 0;
  for (const char c : text) {
    if (c == '(' || c == '[' || c == '{') ++depth;
    if (c == ')' || c == ']' || c == '}') --depth;
    if (c == ',' && depth == 0) {
      items.emplace_back();
    } else {
      items.back() += c;
    }
  }
  for (std::string& item : items) item = std::string(trimmed(item));
  return items;
}

std::string quote(std::string_view text) {
  constexpr size_t longest = 200;
  size_t end = std::min(text.size(), longest);
  while (end < text.size() && end < longest + 3 && (text[end] & 0xC0) == 0x80)
    ++end;  // Cut between characters.
  return "'" + printable(text.substr(0, end)) + (end < text.size() ? "...'" : "'");
}

std::string quotedList(const std::vector<std::string>& items, size_t most) {
  std::string list;
  for (size_t i = 0; i < std::min(items.size(), most); ++i) list += (i == 0 ? "" : ", ") + quote(items[i]);
  return items.size() > most ? list + " and " + std::to_string(items.size() - most) + " more" : list;
}

std::string shellQuoted(std::string_view word) {
  const auto isPlain = [](char c) {
    return isDigit(c) || (lowerLetter(c) >= 'a' && lowerLetter(c) <= 'z') ||
           std::string_view("_-./,=:+").find(c) != std::string_view::npos;
  };
  if (!word.empty() && std::all_of(word.begin(), word.end(), isPlain)) return std::string(word);
  return "'" + replaced(word, "'", "'\\''") + "'";
}

std::string shellPath(const std::string& path) {
  return shellQuoted(path.starts_with('-') ? "./" + path : path);
}

std::string counted(size_t count, std::string_view noun) {
  return (std::to_string(count) + ' ').append(noun).append(count == 1 ? "" : "s");
}

double roundedTo(double number, int digits) {
  return parseNumber(fmt::format("{:.{}g}", number, digits)).value_or(number);
}

std::optional<double> parseNumber(std::string_view text) {
  text = withoutPlus(text);
  double value = 0;
  const auto [end, error] = fast_float::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

std::optional<long long> parseInteger(std::string_view text) {
  text = withoutPlus(text);
  long long value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

}  // namespace headlight
