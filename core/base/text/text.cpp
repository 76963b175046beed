#include "core/base/text/text.h"

#include <iconv.h>
#include <utf8proc.h>

#include <memory>
#include <nlohmann/json.hpp>

#include "core/base/text/strings.h"

namespace headlight {
namespace {

using namespace std::string_view_literals;

/// Tells UTF-16 and UTF-32 by a byte-order mark, or else by the zero bytes around ASCII characters.
const char* wideEncoding(std::string_view bytes) {
  std::string zeros;
  for (const char byte : bytes.substr(0, 4)) zeros += byte == 0 ? '0' : 'x';
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || zeros == "x000") return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv) || zeros == "000x") return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE") || zeros == "x0x0") return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || zeros == "0x0x") return "UTF-16BE";
  return nullptr;
}

/// Some locales write numbers with U+2212. In a name, which has a letter next to its digits, it stays.
std::string withPlainMinusInNumbers(std::string_view text) {
  constexpr std::string_view numberBytes = "0123456789.,/eE+-\xE2\x88\x92";
  const auto isInName = [&](size_t at) {
    return at < text.size() &&
           (std::isalpha(static_cast<uint8_t>(text[at])) != 0 || text[at] == '_' || text[at] < 0);
  };
  std::string result;
  size_t done = 0;
  for (size_t at = text.find(unicodeMinus); at != std::string_view::npos;
       at = text.find(unicodeMinus, done)) {
    const size_t start = text.find_last_not_of(numberBytes, at) + 1;
    const size_t end = std::min(text.find_first_not_of(numberBytes, at), text.size());
    const std::string_view word = text.substr(start, end - start);
    const bool isNumber = std::ranges::any_of(word, isDigit) && !isInName(start - 1) && !isInName(end);
    result.append(text.substr(done, start - done))
        .append(isNumber ? replaced(word, unicodeMinus, "-") : word);
    done = end;
  }
  return result.append(text.substr(done));
}

/// Copies text, but hands each control character, and each byte that is not valid UTF-8, to `escape`.
template <typename Escape>
std::string withEscapes(std::string_view text, const Escape& escape) {
  std::string result;
  while (!text.empty()) {
    const std::string_view before = text;
    const char32_t code = takeCodePoint(text);
    if (code == 0xFFFD && before.size() == text.size() + 1) {
      result += escape(static_cast<uint8_t>(before[0]), true);
    } else if (code < ' ' || (code >= 0x7F && code < 0xA0)) {
      result += escape(code, false);
    } else {
      result += before.substr(0, before.size() - text.size());
    }
  }
  return result;
}

}  // namespace

Text::Text(std::string_view bytes, const Location& where) : view_(bytes) {
  if (const char* encoding = wideEncoding(bytes)) {
    std::optional<std::string> utf8 = recode(bytes, encoding);
    if (!utf8) throw InputError(where, "this starts as {} text, but is damaged; save it as UTF-8", encoding);
    converted_ = std::move(*utf8);
    view_ = converted_;
  }
  // A file may end in padding, or in the end-of-file mark of DOS.
  while (view_.ends_with('\0') || view_.ends_with('\x1A')) view_.remove_suffix(1);
  replace("\xEF\xBB\xBF", "");  // Files that were joined have marks in the middle.
  if (view_.find('\r') != std::string_view::npos) {
    for (const char* lineEnd : {"\r\r\n", "\r\n", "\r"}) replace(lineEnd, "\n");
  }
  replace("\xC2\xA0", " ");
  if (view_.find(unicodeMinus) != std::string_view::npos) {
    converted_ = withPlainMinusInNumbers(view_);
    view_ = converted_;
  }
}

void Text::replace(std::string_view from, std::string_view to) {
  if (view_.find(from) == std::string_view::npos) return;
  converted_ = replaced(view_, from, to);
  view_ = converted_;
}

std::optional<std::string> recode(std::string_view bytes, const char* from, const char* to) {
  iconv_t converter = iconv_open(to, from);
  if (reinterpret_cast<intptr_t>(converter) == -1) return std::nullopt;
  std::string result(bytes.size() * 3, '\0');
  char* in = const_cast<char*>(bytes.data());  // iconv only reads through it.
  char* out = result.data();
  size_t inLeft = bytes.size();
  size_t outLeft = result.size();
  const bool converted = iconv(converter, &in, &inLeft, &out, &outLeft) != static_cast<size_t>(-1);
  iconv_close(converter);
  if (!converted) return std::nullopt;
  result.resize(result.size() - outLeft);
  return result;
}

char32_t takeCodePoint(std::string_view& text) {
  int32_t code = 0;
  const auto length =
      utf8proc_iterate(reinterpret_cast<const uint8_t*>(text.data()), std::ssize(text), &code);
  text.remove_prefix(length > 0 ? static_cast<size_t>(length) : 1);
  return length > 0 ? static_cast<char32_t>(code) : 0xFFFD;
}

std::string folded(std::string_view name) {
  uint8_t* result = nullptr;
  utf8proc_map(reinterpret_cast<const uint8_t*>(name.data()), std::ssize(name), &result,
               static_cast<utf8proc_option_t>(UTF8PROC_DECOMPOSE | UTF8PROC_CASEFOLD | UTF8PROC_LUMP));
  const std::unique_ptr<char, void (*)(void*)> owner(reinterpret_cast<char*>(result), std::free);
  return owner ? owner.get() : "";
}

std::string printable(std::string_view text) {
  return withEscapes(text, [](unsigned code, bool /*isStrayByte*/) {
    return code >= 0xA0 ? std::string(1, static_cast<char>(code)) : fmt::format("\\x{:02X}", code);
  });
}

std::string jsonString(std::string_view text) {
  const auto escape = [](unsigned code, bool isStrayByte) -> std::string {
    if (code == '\n' || code == '\t') return code == '\n' ? "\\n" : "\\t";
    return fmt::format("\\u{:04x}", isStrayByte ? 0xDC00 + code : code);
  };
  return '"' + withEscapes(replaced(replaced(text, "\\", "\\\\"), "\"", "\\\""), escape) + '"';
}

std::string jsonText(const nlohmann::ordered_json& json, std::string_view beforeObject) {
  if (json.is_string()) return jsonString(json.get_ref<const std::string&>());
  if (!json.is_structured()) return json.dump();
  std::vector<std::string> items;
  for (const auto& item : json.items()) {
    items.push_back(fmt::format("{}{}{}", json.is_object() ? jsonString(item.key()) + ':' : "",
                                item.value().is_object() ? beforeObject : "",
                                jsonText(item.value(), beforeObject)));
  }
  return json.is_object() ? '{' + joined(items, ",") + '}' : '[' + joined(items, ",") + ']';
}

}  // namespace headlight
