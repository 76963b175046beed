#pragma once

#include <filesystem>

#include "core/batch/outcome.h"

namespace headlight {

/// A page of a batch's results, failures first and then the incomplete. It links to the pictures, relative to
/// `page`.
std::string indexPage(const std::vector<Outcome>& outcomes, const std::filesystem::path& page);

}  // namespace headlight
