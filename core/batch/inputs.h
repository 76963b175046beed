#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/base/system/files.h"

namespace headlight {

struct BatchItem {
  std::string input;
  std::string output;
  /// Where the input's transforms.json goes; empty for nowhere.
  std::string cameras;
  /// The folder that was searched for the input; empty if the user named the file.
  std::string project;
  /// Why the input is not read, if a link leads it out of the confinement.
  std::string refusal;

  auto members() { return std::tie(input, output, cameras, project, refusal); }
};

struct BatchList {
  std::vector<BatchItem> items;
  /// The files in the batch's folders that are not drawn. A note names the first few.
  std::vector<std::string> passedOver;
};

/// How a batch names its outputs. The patterns take {path}, {name}, {ext} and {dir}.
struct BatchNaming {
  std::string output;
  std::string cameras;
  /// The endings of the AOVs' files, which go beside an output.
  std::vector<std::string_view> aovEndings;
  /// The folders that a layout makes in an output's folder.
  std::vector<std::string> subfolders;
};

/// The models in folders, the files, and the lines of @LISTs, each once and sorted by output, so that the
/// order is the same on every machine. Inputs whose outputs would clash keep their endings. Throws InputError
/// if there is no input, or two would still share an output. The inputs and the lists are protected in
/// `files`.
BatchList listBatch(const std::vector<std::string>& operands, const BatchNaming& naming, Files& files,
                    Log& log);

/// The folder above all that a pattern can name.
fs::path rootOfPattern(const std::string& pattern);

}  // namespace headlight
