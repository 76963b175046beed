#include "core/gl/shader_source.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/embedded.h"
#include "core/base/text/strings.h"

namespace headlight::gl {
namespace {

/// #line keeps the driver's messages true.
void appendFile(const std::string& name, ShaderSource& source) {
  if (std::find(source.files.begin(), source.files.end(), name) != source.files.end()) return;
  const size_t number = source.files.size();
  source.files.push_back(name);
  source.text += fmt::format("#line 1 {}\n", number);
  int lineNumber = 0;
  for (const std::string& line : split(embeddedFile(name), '\n')) {
    ++lineNumber;
    if (line.starts_with("#include")) {
      appendFile(split(line, '"').at(1), source);
      source.text += fmt::format("#line {} {}\n", lineNumber + 1, number);
    } else {
      if (line != "#pragma once") source.text += line;
      source.text += '\n';
    }
  }
}

}  // namespace

ShaderSource assembleShader(const std::vector<std::string>& files, const std::string& defines) {
  ShaderSource source;
  source.text = "#version 330 core\n#define SHARED\n" + defines;
  for (const std::string& name : files) appendFile(name, source);
  return source;
}

}  // namespace headlight::gl
