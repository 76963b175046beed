#include "cli/commands/serve_request.h"

#include <nlohmann/json.hpp>

#include "cli/parse.h"
#include "cli/picture_flags.h"
#include "core/base/limits.h"
#include "core/base/text/strings.h"
#include "core/base/text/suggestion.h"

namespace headlight::cli {
namespace {

// A byte of a name that is not UTF-8 comes as \udc80 to \udcff, which the JSON library refuses. It passes
// through as U+10FC80 to U+10FCFF, which are for private use.

std::string withStrayBytesPaired(std::string_view line) {
  std::string text;
  size_t highEnd = 0;
  for (size_t at = line.find('\\'); at != std::string_view::npos; at = line.find('\\', at + 2)) {
    const std::string escape = lowered(line.substr(at + 1, 4));
    if (isOneOf(escape.substr(0, 3), "ud8 ud9 uda udb")) highEnd = at + 6;
    if (escape < "udc8" || escape > "udcf" || at == highEnd) continue;
    text.append(line.substr(0, at)).append("\\udbff");
    line.remove_prefix(at);
    at = highEnd = 0;
  }
  return text.append(line);
}

std::string withStrayBytes(std::string text) {
  for (size_t at = text.find("\xF4\x8F"); at != std::string::npos; at = text.find("\xF4\x8F", at + 1)) {
    if (at + 3 < text.size() && (text[at + 2] & 0xFE) == 0xB2)
      text.replace(at, 4, 1, static_cast<char>((text[at + 2] << 6) | (text[at + 3] & 0x3F)));
  }
  return text;
}

/// A value as it would be typed on the command line.
std::string wordFor(const Json& value) {
  if (!value.is_string()) return value.dump();
  if (value.get_ref<const std::string&>().find('\0') != std::string::npos)
    throw InputError("a string in the request has a null character; leave it out");
  return withStrayBytes(value.get<std::string>());
}

const Flag* flagNamed(const Command& command, std::string_view name) {
  for (const FlagGroup& group : command.groups) {
    for (const Flag& flag : group.flags) {
      if (flag.name == name) return &flag;
    }
  }
  return nullptr;
}

/// Returns a word for each use of the flag that the value stands for.
std::vector<std::string> wordsFor(const std::string& name, const Json& value) {
  const bool isRectangle = value.is_array() && !value.empty() && value[0].is_number();
  const bool isRepeated = isOneOf(name, "--set --vary --pass --ignore --tolerance") &&
                          value.is_structured() && !(name == "--ignore" && isRectangle);
  const auto listed = [](const Json& list) {
    std::vector<std::string> items;
    for (const Json& item : list) items.push_back(wordFor(item));
    return joined(items, ",");
  };
  const auto word = [&](const Json& each) {
    return each.is_array() && isOneOf(name, "--ignore --vary") ? listed(each) : wordFor(each);
  };
  if (!isRepeated) return {word(value)};
  std::vector<std::string> words;
  for (const auto& item : value.items())
    words.push_back((value.is_object() ? item.key() + '=' : "") + word(item.value()));
  return words;
}

void addSwitch(const std::string& name, bool isOn, Arguments& arguments) {
  if (isOn) arguments.flags[name] = {""};
  // A look or a scene may have switched the key on, so false must be set too.
  const std::string key = keyBehind(name.substr(2));
  if (!isOn && key != name.substr(2) && !key.starts_with("objects."))
    arguments.flags["--set"].push_back(key + "=false");
}

void addFlag(const std::string& key, const Json& value, const Command& command, Arguments& arguments) {
  const std::string name =
      key == "passes" ? "--pass" : (key.starts_with("--") ? "" : "--") + replaced(key, "_", "-");
  const Flag* flag = flagNamed(command, name);
  if (const std::string opposite = "--no-" + name.substr(2);
      flag == nullptr && flagNamed(command, opposite) != nullptr && value.is_boolean())
    return addSwitch(opposite, value == false, arguments);
  if (flag == nullptr) throw unknownFlag(name, command);
  if (isOneOf(name, "--device --rasterizer --confine"))
    throw InputError({}, "{} does not go in a request; give it to 'headlight serve', for all of them", name);
  if (value.is_null()) return;
  if (flag->value.empty()) {
    if (!value.is_boolean()) throw InputError({name}, "this flag takes no value; give true or false");
    return addSwitch(name, value == true, arguments);
  }
  const std::vector<std::string> words = wordsFor(name, value);
  if (words.empty() && name == "--pass")
    throw InputError({name}, "the list is empty; name a pass, such as color");
  for (const std::string& word : words) arguments.flags[name].push_back(word);
}

void addInputs(const Json& input, const Command& command, Arguments& arguments) {
  if (input.is_object() && command.operands.size() == 1) {
    arguments.sceneText = input.dump();
    arguments.operands = {"scene"};
    return;
  }
  const Json paths = input.is_array() ? input : input.is_null() ? Json::array() : Json::array({input});
  if ((paths.size() != command.operands.size() && !command.takesAnyOperands(arguments)) ||
      !std::all_of(paths.begin(), paths.end(), std::mem_fn(&Json::is_string))) {
    throw InputError(
        {}, "'{}' needs an 'input'; give {}", command.name,
        command.operands.size() == 1 ? "a path, or a scene as an object" : "a list of two paths");
  }
  for (const Json& path : paths) arguments.operands.push_back(wordFor(path));
}

void refuseStandardStreams(const Arguments& arguments) {
  const auto isStream = [](const std::vector<std::string>& words) {
    return std::count(words.begin(), words.end(), "-") > 0;
  };
  if (isStream(arguments.operands) || std::any_of(arguments.flags.begin(), arguments.flags.end(),
                                                  [&](const auto& flag) { return isStream(flag.second); }))
    throw InputError("'-' stands for a stream that carries the requests or the answers; name a file");
}

}  // namespace

Json parseRequestLine(std::string_view line) {
  constexpr const char* example = R"(write one a line, as in {"command": "render", "input": "model.glb"})";
  Json request;
  try {
    request = Json::parse(withStrayBytesPaired(line), [](int depth, Json::parse_event_t, const Json&) {
      if (depth > limits::nesting) throw InputError("the request is nested too deeply; flatten it");
      return true;
    });
  } catch (const Json::parse_error& error) {
    throw InputError({}, "the request is not valid JSON at byte {}; {}", error.byte, example);
  } catch (const Json::out_of_range&) {
    throw InputError("the request has a number that is too large; write a smaller one");
  }
  if (!request.is_object()) throw InputError({}, "the request is not a JSON object; {}", example);
  for (auto item = request.begin(); item != request.end();)
    item = item->is_null() ? request.erase(item) : std::next(item);
  return request;
}

std::string requestText(const Json& request, const char* key) {
  if (!request.contains(key)) return "";
  if (!request[key].is_string() || wordFor(request[key]).empty())
    throw InputError({}, "the request's '{}' is not a name; give a string, or leave it out", key);
  return wordFor(request[key]);
}

const Command& requestedCommand(const Json& request) {
  const std::vector<std::string> served = split("render orbit animate views sheet compare diff info", ' ');
  const std::string name = request.contains("command") ? requestText(request, "command") : "render";
  if (std::count(served.begin(), served.end(), name) == 0)
    throw InputError({}, "{} is not a command that is served; {}", quote(name), suggestion(name, served));
  return commandNamed(name);
}

Arguments requestedArguments(const Json& request, const Command& command) {
  const std::vector<std::string> keys = {"id", "command", "input", "flags", "arrays", "folder"};
  for (const auto& item : request.items()) {
    if (std::count(keys.begin(), keys.end(), item.key()) > 0) continue;
    const bool isFlag = flagNamed(command, "--" + replaced(item.key(), "_", "-")) != nullptr;
    throw InputError({}, "a request has no key {}; {}", quote(item.key()),
                     isFlag ? "put it in 'flags'" : suggestion(item.key(), keys));
  }
  Arguments arguments{.arrays = requestText(request, "arrays")};
  if (!arguments.arrays.empty() && flagNamed(command, "--pass") == nullptr)
    throw InputError({}, "'{}' gives no arrays; leave 'arrays' out", command.name);
  const Json flags = request.value("flags", Json::object());
  if (!flags.is_object()) throw InputError(R"('flags' is not an object; write it like {"size": 128})");
  for (const auto& item : flags.items()) addFlag(item.key(), item.value(), command, arguments);
  addInputs(request.value("input", Json()), command, arguments);
  refuseStandardStreams(arguments);
  return arguments;
}

}  // namespace headlight::cli
