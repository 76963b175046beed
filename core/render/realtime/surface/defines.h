#pragma once

#include <fmt/core.h>

#include <string>

namespace headlight {

/// A line that specialises a shader.
template <typename Value>
std::string define(std::string_view name, const Value& value) {
  if constexpr (std::is_enum_v<Value>) {
    return define(name, static_cast<int>(value));
  } else {
    return fmt::format("#define {} {}\n", name, value);
  }
}

/// The shaders' names for the values of the enumerations that specialise them.
const std::string& enumerationDefines();

}  // namespace headlight
