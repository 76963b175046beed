#pragma once

#include "cli/command.h"
#include "core/scene/read/load.h"

namespace headlight::cli {

/// A flag that stands for a scene key.
struct Shorthand {
  /// The key's path, as in "effects.shadows".
  std::string key;
  KeyFlag declared;
  /// The value's name and the flag's description, as --help shows them.
  std::string value;
  std::string help;

  Flag flag() const { return {declared.name, value, help}; }
};

/// All flags that the declarations of the keys give.
const std::vector<Shorthand>& shorthands();

/// The shorthands, with --scene and --set.
FlagGroup pictureFlags();

/// "effects.shadows" for "shadows", and so for each switch that turns a key on. Any other name is left as it
/// is.
std::string keyBehind(const std::string& name);

/// The scene that an input and the picture flags describe.
SceneRequest sceneRequest(const fs::path& input, const Arguments& arguments);

/// Splits "KEY=VALUE". Throws InputError, which names `flag`.
std::pair<std::string, std::string> splitAssignment(const std::string& text, const std::string& flag);

}  // namespace headlight::cli
