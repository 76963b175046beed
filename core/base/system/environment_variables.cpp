#include "core/base/system/environment_variables.h"

#include <unistd.h>

#include <cstdlib>

namespace headlight {

std::string environmentValue(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

void setOwnVariable(const char* name, const std::string& value) {
  inheritedVariables();
  setenv(name, value.c_str(), 1);
}

const std::vector<std::string>& inheritedVariables() {
  static const std::vector<std::string> atFirst = [] {
    std::vector<std::string> all;
    for (char** variable = environ; *variable != nullptr; ++variable) all.emplace_back(*variable);
    return all;
  }();
  return atFirst;
}

}  // namespace headlight
