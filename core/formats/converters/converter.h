#pragma once

#include "core/formats/formats.h"

// A converter is a Python script that calls a format's own library and hands back a glTF. It runs in a child
// process, under limits of time and memory, and opens no input itself: see channel.py.
namespace headlight {

struct Converter {
  std::string_view name;
  /// The formats, in words.
  std::string_view reads;
  /// What pip installs, and what the script imports, with spaces between.
  std::string_view packages;
  std::string_view modules;
  /// Each after those that it imports. The last one defines convert().
  std::string_view scripts;
};

std::span<const Converter> converters();

/// Null for a format that Headlight reads itself, or for none.
const Converter* converterFor(const Format* format);

/// The first Python that has the converter's modules. docs/installation.md lists where it is looked for.
std::optional<fs::path> findInterpreter(const Converter& converter);

/// What is missing, and the command that installs it.
std::string howToInstall(const Converter& converter);

}  // namespace headlight
