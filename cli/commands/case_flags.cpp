#include "cli/commands/case_flags.h"

#include "cli/commands/drawing.h"
#include "cli/parse.h"
#include "cli/picture_flags.h"
#include "core/base/text/strings.h"

namespace headlight::cli {
namespace {

/// Those that decide the pictures, and not how they are stored.
const Command& caseCommand() {
  static const Command command = [] {
    std::vector<Flag> flags = flagsOfAllModes();
    std::erase_if(flags, [](const Flag& flag) {
      return isOneOf(flag.name, "--columns --quality --cameras --nerf --layout");
    });
    return Command{.name = "test", .groups = {pictureFlags(), {"Mode", flags}}};
  }();
  return command;
}

}  // namespace

Request parseCase(Mode mode, const fs::path& input, const std::vector<std::string>& words) {
  // A pattern gives many cases the same words, and parsing them costs a tenth of a small picture.
  static std::map<std::vector<std::string>, Arguments> parsed;
  if (parsed.size() > 100) parsed.clear();
  if (!parsed.contains(words)) parsed.emplace(words, parseArguments(caseCommand(), words));
  Arguments arguments = parsed.at(words);
  const std::vector<Flag> own = modeFlags(mode);
  for (const Flag& flag : caseCommand().groups[1].flags) {
    if (arguments.has(flag.name) && !hasFlag(own, flag.name))
      throw InputError({}, "{} is not for the mode '{}'; give the case another 'mode'", flag.name,
                       nameOf(mode));
  }
  arguments.operands = {input.string()};
  return requestOf(mode, arguments);
}

void varyCase(std::vector<std::string>& words, const std::string& key, const std::string& value) {
  std::string flag = "--" + replaced(key, "_", "-");
  const std::string sceneKey = keyBehind(flag.substr(2)) == flag.substr(2) ? key : keyBehind(flag.substr(2));
  // A flag would win over --set, so one that is there for the same key must give way.
  for (const Shorthand& shorthand : shorthands()) {
    const std::string name(shorthand.declared.name);
    if (shorthand.key != sceneKey) continue;
    const auto isIt = [&](const std::string& word) { return word.substr(0, word.find('=')) == name; };
    if (shorthand.value.empty()) std::erase(words, name);
    if (std::any_of(words.begin(), words.end(), isIt)) flag = name;
  }
  for (const FlagGroup& group : caseCommand().groups) {
    const auto takesIt = [&](const Flag& each) { return each.name == flag && !each.value.empty(); };
    if (std::any_of(group.flags.begin(), group.flags.end(), takesIt))
      return static_cast<void>(words.insert(words.end(), {flag, value}));
  }
  words.insert(words.end(), {"--set", sceneKey + '=' + value});
}

}  // namespace headlight::cli
