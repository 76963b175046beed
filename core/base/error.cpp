#include "core/base/error.h"

#include <system_error>

namespace headlight {

std::string located(const Location& where, const std::string& message) {
  if (where.file.empty()) return message;
  std::string prefix = where.file;
  if (where.line > 0) prefix += fmt::format(":{}", where.line);
  if (where.line > 0 && where.column > 0) prefix += fmt::format(":{}", where.column);
  return prefix + ": " + message;
}

std::string systemMessage(int code) {
  return std::generic_category().message(code);
}

}  // namespace headlight
