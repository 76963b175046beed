#include "cli/commands/case_flags.h"

#include "cli/commands/drawing.h"
#include "cli/parse.h"
#include "cli/picture_flags.h"
#include "core/base/text/strings.h"
#include "core/base/text/suggestion.h"
#include "core/suite/suite_file.h"

namespace headlight::cli {
namespace {

/// A command with the flags that decide a case's pictures, and not those for how they are stored.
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

Arguments parseWords(const std::vector<std::string>& words) {
  for (const std::string& word : words) {
    const std::string flag = word.substr(0, word.find('='));
    if (isOneOf(flag, "--tolerance --max-diff --max-distance --exact --ignore --mode --vary --lenient"))
      throw InputError({}, "{} does not go in 'args'; give the case the key '{}'", flag,
                       replaced(flag.substr(2), "-", "_"));
    if (isOneOf(flag, "--strict --device --rasterizer --confine"))
      throw InputError({}, "{} does not go in 'args'; give it to 'headlight test', for all cases", flag);
  }
  return parseArguments(caseCommand(), words);
}

}  // namespace

Request parseCase(Mode mode, const fs::path& input, const std::vector<std::string>& words) {
  // A pattern gives many cases the same words, and parsing them costs a tenth of a small picture.
  static std::map<std::vector<std::string>, Arguments> parsed;
  if (parsed.size() > 100) parsed.clear();
  if (!parsed.contains(words)) parsed.emplace(words, parseWords(words));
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
    if (shorthand.value.empty()) std::erase(words, name);
    if (givesFlag(words, name)) flag = name;
  }
  std::vector<std::string> names;
  bool takesValue = false;
  for (const FlagGroup& group : caseCommand().groups) {
    for (const Flag& each : group.flags) {
      names.emplace_back(each.name.substr(2));
      if (each.name == flag) takesValue = !each.value.empty();
    }
  }
  if (takesValue) {
    words.insert(words.end(), {flag, value});
  } else if (sceneKeys().find(split(sceneKey, '.')[0]) != nullptr) {
    words.insert(words.end(), {"--set", sceneKey + '=' + value});
  } else if (std::count(names.begin(), names.end(), flag.substr(2)) > 0) {
    std::erase(words, flag);
    if (readBoolean(parseFlagValue(value, flag))) words.push_back(flag);
  } else {
    throw InputError({}, "{} is neither a flag nor a scene key to vary; {}", quote(key),
                     suggestion(key, names));
  }
}

}  // namespace headlight::cli
