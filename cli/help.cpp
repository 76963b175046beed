#include "cli/help.h"

#include <fmt/core.h>

#include "core/formats/formats.h"

namespace headlight::cli {
namespace {

std::string row(const std::string& term, std::string_view meaning, size_t width) {
  if (term.size() >= width) return fmt::format("  {}\n  {:{}}{}\n", term, "", width, meaning);
  return fmt::format("  {:{}}{}\n", term, width, meaning);
}

}  // namespace

std::string usageOf(const Command& command) {
  std::string text = fmt::format("headlight {}", command.name);
  for (const std::string_view operand : command.operands) text.append(" ").append(operand);
  return text + " [FLAGS]";
}

std::string usageOf(const Flag& flag) {
  return fmt::format("{}{}{} {}", flag.shortName, flag.shortName.empty() ? "" : ", ", flag.name, flag.value);
}

std::string inputKinds() {
  std::string text = "a scene (.yaml .yml .json) or a model (";
  for (const Format& format : modelFormats()) text.append(format.ending).append(" ");
  text.back() = ')';
  return text + ". A model may be in a .gz or a .zip, and - is standard input.";
}

std::string programHelp() {
  std::string text =
      "Headlight turns a 3D model or a scene file into pictures, with no window, X server or GPU.\n\n"
      "Usage: headlight COMMAND [FLAGS]\n\nCommands:\n";
  for (const Command& command : commands()) text += row(std::string(command.name), command.summary, 10);
  text += "\nInputs: " + inputKinds() + "\n\nExamples:\n";
  for (const Command& command : commands()) text += fmt::format("  {}\n", command.examples[0]);
  return text + R"(
A scene file; 'man headlight' has every key:
  effects: {shadows: true}
  ambient: 0.2
  objects:
    - {model: teapot.obj, normalize: true, position: [0, 0.5, 0], material: {diffuse: wheat}}
    - {shape: plane, scale: 4}
  lights:
    - {type: spot, color: orange, position: [-2, 3, 2], target: [0, 0, 0], cutoff: 25}
)" +
         "\n'headlight COMMAND --help' lists a command's flags; 'headlight --version' prints the version.\n"
         "Exit status: " +
         std::string(exitStatuses) + '\n';
}

std::string commandHelp(const Command& command) {
  std::string text = fmt::format("{}.\n\nUsage: {}\n", command.summary, usageOf(command));
  for (const FlagGroup& group : command.groups) {
    text += fmt::format("\n{}:\n", group.title);
    for (const Flag& flag : group.flags) {
      if (!flag.help.empty()) text += row(usageOf(flag), flag.help, 28);
    }
  }
  text += "\nExamples:\n";
  for (const std::string_view example : command.examples) text += fmt::format("  {}\n", example);
  return text;
}

}  // namespace headlight::cli
