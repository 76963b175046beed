#include "core/report/markup.h"

#include <fmt/core.h>

#include "core/base/embedded.h"
#include "core/base/text/text.h"

namespace headlight {

std::string escaped(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::string_view before = text;
    const char32_t code = takeCodePoint(text);
    if (std::u32string_view(U"<>&\"'\n\t").find(code) != std::u32string_view::npos) {
      result += fmt::format("&#{};", static_cast<unsigned>(code));
    } else if (code < ' ' || (code >= 0xFFFD && code <= 0xFFFF)) {
      result += "\xEF\xBF\xBD";
    } else {
      result += before.substr(0, before.size() - text.size());
    }
  }
  return result;
}

std::string htmlPage(std::string_view title, std::string_view body, std::string_view script) {
  return fmt::format(R"(<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data: file: 'self'; media-src file: 'self'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{}</title>
<style>
{}</style>
{}
<script>
{}</script>
</html>
)",
                     escaped(title), embeddedFile("page.css"), body,
                     script.empty() ? "" : embeddedFile(script));
}

std::string pngDataUri(std::string_view png) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string uri = "data:image/png;base64,";
  for (size_t at = 0; at < png.size(); at += 3) {
    const std::string_view group = png.substr(at, 3);
    unsigned bits = 0;
    for (size_t i = 0; i < 3; ++i)
      bits = bits << 8 | (i < group.size() ? static_cast<unsigned char>(group[i]) : 0U);
    for (size_t i = 0; i < 4; ++i) uri += i <= group.size() ? digits[bits >> (18 - 6 * i) & 63] : '=';
  }
  return uri;
}

}  // namespace headlight
