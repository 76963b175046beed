#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/base/error.h"

namespace headlight {

/// Unpacks the first `size` bytes of a stream, or nothing if it is damaged or has fewer. Throws MachineError,
/// which names `user`, if the library is missing.
std::optional<std::string> unpackZstandard(std::string_view packed, size_t size, const Location& user);

}  // namespace headlight
