#pragma once

#include "core/jobs/request.h"

// The words of a suite's case, which are flags.
namespace headlight::cli {

/// See CaseParser.
Request parseCase(Mode mode, const fs::path& input, const std::vector<std::string>& words);

/// See Varier. The key is a flag's name or a scene key, as for 'sheet'.
void varyCase(std::vector<std::string>& words, const std::string& key, const std::string& value);

}  // namespace headlight::cli
