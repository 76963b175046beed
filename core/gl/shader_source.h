#pragma once

#include <string>
#include <vector>

namespace headlight::gl {

struct ShaderSource {
  std::string text;
  /// The driver's number for a file is its index here.
  std::vector<std::string> files;
};

/// Joins files of shaders/ and those that they #include, each once. See core/bsdf/glsl.h for SHARED.
ShaderSource assembleShader(const std::vector<std::string>& files, const std::string& defines = "");

}  // namespace headlight::gl
