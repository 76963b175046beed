#include <fmt/core.h>

#include <algorithm>

#include "cli/command.h"
#include "cli/describe/describe.h"
#include "core/base/text/strings.h"

namespace headlight::cli {
namespace {

std::vector<Flag> offeredFlags(const Command& command) {
  std::vector<Flag> flags = {helpFlag};
  for (const FlagGroup& group : command.groups) {
    std::copy_if(group.flags.begin(), group.flags.end(), std::back_inserter(flags),
                 [](const Flag& flag) { return !flag.help.empty(); });
  }
  return flags;
}

/// The words of a value such as "auto|cpu|N" that stand for themselves, with spaces between.
std::string literalValues(const Flag& flag) {
  std::vector<std::string> words = split(replaced(flag.value, ",", "|"), '|');
  std::erase_if(words, [](const std::string& word) { return word != lowered(word); });
  return joined(words, " ");
}

bool takesPath(const Flag& flag) {
  return flag.value.starts_with("FILE") || flag.value == "PATH" || flag.value == "FOLDER" ||
         flag.value == "DIR" || flag.value == "PATTERN" || flag.value == "SOURCE";
}

std::string zshSpec(const Flag& flag, std::string_view name) {
  const std::string words = literalValues(flag);
  const std::string action = takesPath(flag) ? "_files" : words.empty() ? " " : "(" + words + ")";
  return shellQuoted(fmt::format("*{}[{}]{}", name, replaced(replaced(flag.help, ":", "\\:"), "]", "\\]"),
                                 flag.value.empty() ? "" : fmt::format(":{}:{}", flag.value, action)));
}

}  // namespace

std::string bashCompletion() {
  std::string names;
  std::string cases;
  for (const Command& command : commands()) {
    names.append(command.name).append(" ");
    std::string flags;
    for (const Flag& flag : offeredFlags(command)) {
      flags.append(flag.name).append(" ");
      if (flag.value.empty() || takesPath(flag)) continue;
      cases += fmt::format("    '{} {} '*) words='{}' ;;\n", command.name, flag.name, literalValues(flag));
    }
    cases += fmt::format("    '{} '*' -'*) words='{}' ;;\n", command.name, flags);
  }
  return fmt::format(R"(_headlight() {{
  local words=
  COMPREPLY=()
  case "${{COMP_WORDS[1]}} $3 $2" in
{}    *) ((COMP_CWORD == 1)) && words='{}--help --version' ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")
}}
complete -o default -F _headlight headlight
)",
                     cases, names);
}

std::string zshCompletion() {
  std::string names;
  std::string cases;
  for (const Command& command : commands()) {
    names += "  " + shellQuoted(fmt::format("{}:{}", command.name, command.summary)) + '\n';
    cases += fmt::format("  {}) _arguments -S \\\n", command.name);
    for (const Flag& flag : offeredFlags(command)) {
      for (const std::string_view name : {flag.name, flag.shortName}) {
        if (!name.empty()) cases += "    " + zshSpec(flag, name) + " \\\n";
      }
    }
    cases += "    '*:file:_files' ;;\n";
  }
  return fmt::format(R"(#compdef headlight
local -a subcommands=(
{})
if ((CURRENT == 2)); then
  _describe command subcommands
  return
fi
shift words
((CURRENT--))
case $words[1] in
{}esac
)",
                     names, cases);
}

std::string fishCompletion() {
  std::string script;
  for (const Command& command : commands()) {
    script += fmt::format("complete -c headlight -f -n __fish_use_subcommand -a {} -d {}\n", command.name,
                          shellQuoted(command.summary));
    for (const Flag& flag : offeredFlags(command)) {
      script += fmt::format("complete -c headlight -n '__fish_seen_subcommand_from {}' -l {} -d {}",
                            command.name, flag.name.substr(2), shellQuoted(flag.help));
      if (!flag.shortName.empty()) script += fmt::format(" -s {}", flag.shortName.substr(1));
      if (!flag.value.empty())
        script += takesPath(flag) ? " -r" : " -x -a " + shellQuoted(literalValues(flag));
      script += '\n';
    }
  }
  return script;
}

}  // namespace headlight::cli
