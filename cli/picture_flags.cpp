#include "cli/picture_flags.h"

#include <array>

#include "core/base/text/strings.h"

namespace headlight::cli {
namespace {

std::string helpOf(const Key& key) {
  if (!key.flag.help.empty()) return std::string(key.flag.help);
  const std::string_view sentence =
      key.meaning.substr(0, std::min(key.meaning.find(". "), key.meaning.size() - 1));
  const bool showsDefault = key.flag.setting.empty() && !key.byDefault.empty();
  return replaced(showsDefault ? fmt::format("{} ({})", sentence, key.byDefault) : sentence, "`", "");
}

void addShorthands(const Section& section, const std::string& prefix, std::vector<Shorthand>& all) {
  for (const Key& key : section.keys) {
    const std::string path = prefix + std::string(key.name);
    if (!key.flag.name.empty()) {
      const bool showsChoices = key.flag.value.empty() && key.flag.setting.empty();
      const std::string value = showsChoices ? joined(key.value.choices, "|") : std::string(key.flag.value);
      const std::string help = helpOf(key);
      all.push_back({path, key.flag, value, help});
    }
    // No one path leads into named entries, or to an object's children.
    if (!key.value.section || key.value.type == ValueType::Named || &key.value.section() == &section)
      continue;
    addShorthands(key.value.section(), path + (key.value.type == ValueType::List ? ".0." : "."), all);
  }
}

}  // namespace

const std::vector<Shorthand>& shorthands() {
  static const std::vector<Shorthand> all = [] {
    std::vector<Shorthand> found;
    addShorthands(sceneKeys(), "", found);
    return found;
  }();
  return all;
}

FlagGroup pictureFlags() {
  FlagGroup group{"Picture"};
  for (const Shorthand& shorthand : shorthands()) group.flags.push_back(shorthand.flag());

  group.flags.push_back({"--scene", "FILE", "Put the model into this scene, as its first object"});
  group.flags.push_back(
      {"--set", "KEY=VALUE", "Set any scene key, as in lights.0.color=red; may be repeated"});
  return group;
}

std::string keyBehind(const std::string& name) {
  for (const Shorthand& shorthand : shorthands()) {
    if (shorthand.declared.name == "--" + name && shorthand.declared.setting == "true") return shorthand.key;
  }
  return name;
}

std::pair<std::string, std::string> splitAssignment(const std::string& text, const std::string& flag) {
  const size_t equals = text.find('=');
  if (equals == std::string::npos || equals == 0) {
    throw InputError({flag}, "{} is not KEY=VALUE; write it like lights.0.color=red", quote(text));
  }
  return {std::string(trimmed(text.substr(0, equals))), text.substr(equals + 1)};
}

SceneRequest sceneRequest(const fs::path& input, const Arguments& arguments) {
  if (input.empty()) throw InputError("the input's name is empty; give a model or a scene file");
  SceneRequest request{
      .input = input, .text = arguments.sceneText, .stage = arguments.text("--scene").value_or("")};
  const auto addOverrides = [&](bool thoseThatClear) {
    for (const Shorthand& shorthand : shorthands()) {
      const KeyFlag& flag = shorthand.declared;
      const std::optional<std::string> given = arguments.text(flag.name);
      if (!given || flag.clears.empty() == thoseThatClear) continue;
      Override& change = request.overrides.emplace_back();
      change.key = shorthand.key;
      change.value =
          parseFlagValue(flag.setting.empty() ? *given : std::string(flag.setting), std::string(flag.name));
      change.needsBareModel = shorthand.key.starts_with("objects.");
      change.clears = flag.clears;
    }
  };
  // A flag that clears the objects' own keys goes before a --set that may give one back. The others go after,
  // since a --set may replace the whole map or list that they write into.
  addOverrides(true);
  for (const std::string& assignment : arguments.all("--set")) {
    const auto [key, value] = splitAssignment(assignment, "--set");
    request.overrides.push_back({key, parseFlagValue(value, "--set " + key)});
  }
  addOverrides(false);
  return request;
}

}  // namespace headlight::cli
