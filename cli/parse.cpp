#include "cli/parse.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "core/base/text/strings.h"
#include "core/base/text/suggestion.h"

namespace headlight::cli {
namespace {

void declare(CLI::App& app, const Flag& flag, Arguments& arguments) {
  const std::string name(flag.name);
  const std::string names = flag.shortName.empty() ? name : fmt::format("{},{}", flag.shortName, name);
  if (flag.value.empty()) {
    app.add_flag_callback(names, [&arguments, name] { arguments.flags[name] = {""}; });
    return;
  }
  const auto store = [&arguments, name](const CLI::results_t& values) {
    arguments.flags[name] = values;
    return true;
  };
  app.add_option(names, store)->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

/// Flags that people bring from other programs, the flag of ours that serves instead, and how to use it.
struct ForeignFlag {
  std::string_view names;
  std::string_view ours;
  std::string_view advice;
};

constexpr auto foreignFlags = std::to_array<ForeignFlag>({
    {" --hdri --hdri-file --hdr --ibl --envmap --skybox ", "--environment", "use --environment FILE.hdr"},
    {" --no-background --no-bg --transparent --alpha ", "--background", "use --background transparent"},
    {" --background-color --bg-color ", "--background", "use --background COLOR"},
    {" --loop --loops --repeat ", "--fps",
     "a .gif, .apng or .webp always loops for ever, so name one with -o; --duration and --frames set the "
     "length"},
    {" --loop --turntable --animate ", "--size",
     "for a turntable that loops, run 'headlight orbit' with -o FILE.gif"},
    {" --tone-mapping --tonemap ", "--tone-map", "use --tone-map"},
    {" --poses --camera-poses --transforms --export-cameras ", "--cameras",
     "--cameras FILE writes the poses"},
    {" --update-snapshots --update-snapshot --snapshot-update --update-goldens --accept --bless -u ",
     "--update", "use --update"},
    {" --update-snapshots --snapshot-update ", "--tolerance",
     "goldens are written by 'headlight test SUITE --update'"},
    {" --ambient-occlusion --ao --ssao ", "--occlusion", "use --occlusion"},
    {" --anti-aliasing --antialias --aa --msaa --ssaa ", "--samples", "use --samples 1, 4, 16 or 64"},
    {" --orthographic --camera-orthographic ", "--ortho", "use --ortho"},
});

std::string cureForUnknown(const std::string& name, const Command& command) {
  std::vector<std::string> names;
  for (const FlagGroup& group : command.groups) {
    for (const Flag& flag : group.flags) {
      if (!flag.help.empty()) names.emplace_back(flag.name);
    }
  }
  for (const ForeignFlag& foreign : foreignFlags) {
    if (foreign.names.find(' ' + name + ' ') != std::string_view::npos &&
        std::count(names.begin(), names.end(), foreign.ours) > 0)
      return std::string(foreign.advice);
  }
  const std::string cure = suggestion(name, names);
  return cure.ends_with('?') ? cure : fmt::format("see 'headlight {} --help'", command.name);
}

/// What CLI11 did not know is an operand, unless it looks like a flag and comes before any "--".
void takeOperands(const Command& command, const std::vector<std::string>& words, Arguments& arguments) {
  bool flagsEnded = false;
  for (const std::string& word : words) {
    if (word == "--" && !flagsEnded) {
      flagsEnded = true;
    } else if (flagsEnded || word.size() < 2 || word[0] != '-') {
      arguments.operands.push_back(word);
    } else {
      throw unknownFlag(word.substr(0, word.find('=')), command);
    }
  }
}

void checkOperandCount(const Command& command, const std::vector<std::string>& given) {
  const std::vector<std::string_view>& wanted = command.operands;
  if (given.size() < wanted.size()) {
    throw InputError({}, "'{}' needs {}; for example: {}", command.name, wanted[given.size()],
                     command.examples[0]);
  }
  if (given.size() > wanted.size() && (wanted.empty() || !wanted.back().ends_with("..."))) {
    throw InputError(
        {}, "{} is one argument too many; see 'headlight {} --help'{}", quote(given[wanted.size()]),
        command.name,
        wanted.size() == 1 && wanted[0] == "INPUT" ? ", or 'headlight batch' for many inputs" : "");
  }
}

}  // namespace

InputError unknownFlag(const std::string& name, const Command& command) {
  return {{}, "'{}' has no flag {}; {}", command.name, quote(name), cureForUnknown(name, command)};
}

Arguments parseArguments(const Command& command, const std::vector<std::string>& words) {
  Arguments arguments;
  CLI::App app;
  app.set_help_flag();
  app.allow_extras();
  declare(app, helpFlag, arguments);
  for (const FlagGroup& group : command.groups) {
    for (const Flag& flag : group.flags) declare(app, flag, arguments);
  }
  try {
    app.parse(std::vector<std::string>(words.rbegin(), words.rend()));
  } catch (const CLI::ParseError& error) {
    const std::string cause = error.what();
    const bool lacksValue = cause.ends_with("missing");
    throw InputError({}, "{}; see 'headlight {} --help'",
                     lacksValue ? cause.substr(0, cause.find(':')) + " needs a value" : cause, command.name);
  }
  if (arguments.has("--help")) return arguments;
  takeOperands(command, app.remaining(), arguments);
  if (!command.takesAnyOperands(arguments)) checkOperandCount(command, arguments.operands);
  return arguments;
}

}  // namespace headlight::cli
