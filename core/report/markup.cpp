#include "core/report/markup.h"

#include <fmt/core.h>

#include "core/base/embedded.h"
#include "core/base/text/base64.h"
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
  return "data:image/png;base64," + toBase64(png);
}

}  // namespace headlight
