#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace headlight::cli {

enum class Exit { Done = 0, ImagesDiffer = 1, BadInput = 2, MachineFault = 3, Incomplete = 4 };

struct Flag {
  std::string_view name;
  /// What its value is called; empty for a switch.
  std::string_view value;
  /// Empty for a flag that only the program itself gives.
  std::string_view help;
  std::string_view shortName = {};
};

/// Every command takes this flag.
constexpr Flag helpFlag{"--help", "", "List this command's flags, with examples", "-h"};

struct FlagGroup {
  std::string_view title;
  std::vector<Flag> flags;
};

bool hasFlag(const std::vector<Flag>& flags, std::string_view name);

/// What was given to a command. Where a flag takes one value and is repeated, the last wins.
struct Arguments {
  std::vector<std::string> operands;
  std::map<std::string, std::vector<std::string>, std::less<>> flags;
  /// Only a request of `serve` has a scene's text or a file of arrays: see SceneRequest and ArrayFile.
  std::optional<std::string> sceneText;
  std::string arrays;

  bool has(std::string_view flag) const { return flags.contains(flag); }
  std::vector<std::string> all(std::string_view flag) const;
  std::optional<std::string> text(std::string_view flag) const;
  /// Each throws InputError for a value that is not a number in the range.
  std::optional<double> number(std::string_view flag, double least, double most) const;
  std::optional<int> whole(std::string_view flag, int least, int most) const;
};

class Console;

/// Help, parsing and the manual all come from this one description.
struct Command {
  std::string_view name;
  std::string_view summary;
  /// A last name that ends in "..." takes any number of values.
  std::vector<std::string_view> operands;
  std::vector<FlagGroup> groups;
  std::vector<std::string_view> examples;
  Exit (*run)(const Arguments&, Console&);
  /// With this flag, the command takes any number of operands.
  std::string_view freesOperands;

  bool takesAnyOperands(const Arguments& arguments) const { return arguments.has(freesOperands); }
};

const std::vector<Command>& commands();
/// Throws InputError if there is no such command.
const Command& commandNamed(const std::string& name);

Command renderCommand();
Command orbitCommand();
Command animateCommand();
Command viewsCommand();
Command sheetCommand();
Command batchCommand();
Command compareCommand();
Command testCommand();
Command diffCommand();
Command infoCommand();
Command serveCommand();
Command doctorCommand();

}  // namespace headlight::cli
