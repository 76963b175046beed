#pragma once

#include "core/jobs/request.h"

// The words of a suite's case, which are flags.
namespace headlight::cli {

/// The suite's CaseParser, which makes a Request of a case's flags.
Request parseCase(Mode mode, const fs::path& input, const std::vector<std::string>& words);

/// The suite's Varier, which sets a value in a case's flags. The key is a flag's name or a scene key.
void varyCase(std::vector<std::string>& words, const std::string& key, const std::string& value);

}  // namespace headlight::cli
