#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/base/system/files.h"

namespace headlight {

struct BatchItem {
  std::string input;
  std::string output;
  /// Where its transforms.json goes; empty for nowhere.
  std::string cameras;
};

struct BatchList {
  std::vector<BatchItem> items;
  /// The files in its folders that are not drawn. A note names the first few.
  std::vector<std::string> passedOver;
};

/// The models in folders, the files, and the lines of @LISTs, each once and sorted by output, so that the
/// order is the same on every machine. The patterns take {path}, {name}, {ext} and {dir}. Throws InputError
/// if there is no input, or two would share an output. The inputs and the lists are protected in `files`.
BatchList listBatch(const std::vector<std::string>& operands, const std::string& outputPattern,
                    const std::string& camerasPattern, Files& files, Log& log);

/// The folder above all that a pattern can name.
fs::path rootOfPattern(const std::string& pattern);

}  // namespace headlight
