#pragma once

#include <string>
#include <string_view>

namespace headlight {

/// Text made safe for HTML and XML, in elements and in quoted attributes. What XML cannot hold (control
/// characters, bytes that are not UTF-8) becomes U+FFFD.
std::string escaped(std::string_view text);

/// A whole page around `body`, with page.css and the named embedded script, if any. It may load nothing from
/// the network.
std::string htmlPage(std::string_view title, std::string_view body, std::string_view script);

std::string pngDataUri(std::string_view png);

}  // namespace headlight
