#pragma once

#include <string>
#include <vector>

namespace headlight {

/// Empty if it is not set.
std::string environmentValue(const char* name);

/// Sets a variable for this process's libraries, and not for its children. Call it before any thread starts.
void setOwnVariable(const char* name, const std::string& value);

/// NAME=VALUE, as the user had them.
const std::vector<std::string>& inheritedVariables();

}  // namespace headlight
