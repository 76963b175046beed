#pragma once

#include <string>
#include <vector>

namespace headlight {

/// A variable that is not set gives an empty text.
std::string environmentValue(const char* name);

/// Sets a variable for this process's libraries, and not for its children. Call it before any thread starts.
void setOwnVariable(const char* name, const std::string& value);

/// The variables that the program started with, each as NAME=VALUE.
const std::vector<std::string>& inheritedVariables();

}  // namespace headlight
