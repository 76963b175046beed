#pragma once

#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>

#include "core/base/error.h"

namespace headlight {

constexpr std::string_view unicodeMinus = "\xE2\x88\x92";

/// A file's text as UTF-8 with plain line feeds, however it was saved: in UTF-16 or UTF-32, with a byte-order
/// mark, with carriage returns or no-break spaces. Bytes of a legacy code page are left as they are, since
/// only file names depend on them (see ReferenceFinder). A clean file is viewed in place, not copied.
class Text {
 public:
  Text(std::string_view bytes, const Location& where);
  Text(const Text&) = delete;
  Text& operator=(const Text&) = delete;

  std::string_view view() const { return view_; }

 private:
  void replace(std::string_view from, std::string_view to);

  std::string converted_;
  std::string_view view_;
};

/// Converts between two of iconv's encodings. Returns nothing if a character is missing from either.
std::optional<std::string> recode(std::string_view bytes, const char* from, const char* to = "UTF-8");

/// Takes one character off the front of `text`; a byte that is not valid UTF-8 gives U+FFFD.
char32_t takeCodePoint(std::string_view& text);

/// A name with its letter case, the Unicode form of its accents, and its kinds of space and dash evened out.
/// The result is empty if the name is not UTF-8.
std::string folded(std::string_view name);

/// Text that a terminal only shows: control characters are written as \x1B and the like.
std::string printable(std::string_view text);

/// A JSON string, with its quotes. A byte that is not valid UTF-8 is written as \udc80 to \udcff, as Python's
/// file names have it, so that a script can find the file again.
std::string jsonString(std::string_view text);

/// Like dump(), which refuses a name that is not UTF-8. `beforeObject` precedes each object but the
/// outermost.
std::string jsonText(const nlohmann::ordered_json& json, std::string_view beforeObject = "");

}  // namespace headlight
