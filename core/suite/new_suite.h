#pragma once

#include "core/base/system/files.h"

namespace headlight {

struct NewSuite {
  fs::path file;
  size_t models = 0;
};

/// Writes suite.yaml in a folder, for the models in and below it. Throws InputError if there are none, or the
/// file is there already.
NewSuite writeNewSuite(const fs::path& folder, Files& files);

}  // namespace headlight
