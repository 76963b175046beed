#pragma once

#include "core/formats/formats.h"

// A converter is a Python script that calls a library, most often to turn its format into glTF. It runs in a
// child process, under limits of time and memory, and opens no input itself: see channel.py.
namespace headlight {

struct Converter {
  std::string_view name;
  /// The formats, in words.
  std::string_view reads;
  /// What pip installs, and what the script imports, with spaces between.
  std::string_view packages;
  std::string_view modules;
  /// Each script comes after those that it imports. The last one defines convert().
  std::string_view scripts;
};

std::span<const Converter> converters();

const Converter& converterNamed(std::string_view name);

/// Gives null for a format that Headlight reads itself, and for a null format.
const Converter* converterFor(const Format* format);

/// The first Python that has the converter's modules. docs/installation.md lists where it is looked for.
std::optional<fs::path> findInterpreter(const Converter& converter);

/// What is missing, and the command that installs it.
std::string howToInstall(const Converter& converter);

/// Whether a message asks for a converter that has been installed since.
bool asksForInstalledConverter(std::string_view message);

/// What the converter makes of `input`, on behalf of a model file. Throws MissingConverter or InputError.
std::string runConverter(const Converter& converter, const ModelSource& source, std::string_view input);

}  // namespace headlight
