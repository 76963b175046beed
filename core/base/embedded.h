#pragma once

#include <string_view>

namespace headlight {

/// A file that the build put into the program, by its name without a folder. See embed() in CMakeLists.txt.
std::string_view embeddedFile(std::string_view name);

}  // namespace headlight
