#pragma once

#include "core/suite/suite_file.h"

namespace headlight {

/// Changes a case's words so that a key of `vary` has a value. Throws InputError.
using Varier =
    std::function<void(std::vector<std::string>& args, const std::string& key, const std::string& value)>;

/// A case for each file that an entry's input matches, and each mix of its `vary` values. A case's name does
/// not depend on which others there are. Throws InputError.
std::vector<SuiteCase> listCases(const Suite& suite, const Varier& vary, const Confinement& confinement);

}  // namespace headlight
