#pragma once

#include <string_view>

namespace headlight {

/// A file that the build put into the program, by its path below shaders/, or else its bare name. See embed()
/// in CMakeLists.txt.
std::string_view embeddedFile(std::string_view name);

}  // namespace headlight
