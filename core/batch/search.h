#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/base/system/confinement.h"

namespace headlight {

struct FoundInput {
  fs::path path;
  /// Its path below the folder that it was found in.
  fs::path below;
  /// Release 0.1.0 passed over its kind. So it gives way if it would share an output's name.
  bool isOfNewerKind = false;
};

/// What a batch's operands come to.
struct SearchResult {
  std::vector<FoundInput> inputs;
  /// Files that hold no model. Hidden ones are not counted, nor what belongs to a model or was made from one.
  std::vector<std::string> passedOver;
  /// Models that need a converter which is not installed, by what there is to say about it.
  std::map<std::string, std::vector<std::string>> unconverted;
};

/// The file itself, the models in it if it is an archive of several, or nothing.
std::vector<fs::path> modelsAt(const fs::path& path);

/// Adds a file, or the models in a folder and below it. An archive of several models gives an input for each.
void searchPath(const fs::path& path, const Confinement& confinement, SearchResult& result);

}  // namespace headlight
