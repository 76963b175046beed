#include "cli/command.h"

#include "core/base/text/strings.h"
#include "core/base/text/suggestion.h"
#include "core/document/fields.h"

namespace headlight::cli {

const std::vector<Command>& commands() {
  static const std::vector<Command> all = {
      renderCommand(),  orbitCommand(), animateCommand(), viewsCommand(), sheetCommand(), batchCommand(),
      compareCommand(), testCommand(),  diffCommand(),    infoCommand(),  serveCommand(), doctorCommand()};
  return all;
}

const Command& commandNamed(const std::string& name) {
  std::vector<std::string> names;
  for (const Command& command : commands()) {
    if (command.name == name) return command;
    names.emplace_back(command.name);
  }
  const bool isFile = name.find('.') != std::string::npos;
  throw InputError(
      {}, "{} is not a command; {}", quote(name),
      isFile ? fmt::format("to draw it, run 'headlight render {}'", name) : suggestion(name, names));
}

bool hasFlag(const std::vector<Flag>& flags, std::string_view name) {
  return std::any_of(flags.begin(), flags.end(), [&](const Flag& flag) { return flag.name == name; });
}

std::vector<std::string> Arguments::all(std::string_view flag) const {
  const auto entry = flags.find(flag);
  return entry == flags.end() ? std::vector<std::string>() : entry->second;
}

std::optional<std::string> Arguments::text(std::string_view flag) const {
  return has(flag) ? std::optional(all(flag).back()) : std::nullopt;
}

std::optional<double> Arguments::number(std::string_view flag, double least, double most) const {
  const std::optional<std::string> value = text(flag);
  if (!value) return std::nullopt;
  const std::string inWords = fmt::format("from {:g} to {:g}", least, most);
  return readConstant(parseFlagValue(*value, std::string(flag)), {least, most, inWords.c_str()});
}

std::optional<int> Arguments::whole(std::string_view flag, int least, int most) const {
  const std::optional<std::string> value = text(flag);
  if (!value) return std::nullopt;
  return readWhole(parseFlagValue(*value, std::string(flag)), least, most);
}

}  // namespace headlight::cli
