#include "core/base/system/confinement.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/base/text/strings.h"

namespace headlight {

Confinement::Confinement(const fs::path& folder) : written_(folder) {
  std::error_code error;
  resolved_ = fs::canonical(folder, error);
  if (error || !fs::is_directory(resolved_, error)) {
    throw InputError({"--confine"}, "{} is not a folder; name the one that holds the inputs",
                     quote(folder.string()));
  }
}

bool Confinement::allows(const fs::path& path) const {
  if (resolved_.empty()) return true;
  std::error_code error;
  const fs::path resolved = fs::weakly_canonical(fs::current_path(error) / path, error);
  // A path that cannot be resolved cannot be opened either, unless it is only too long for realpath().
  if (error) return !fs::exists(path, error);
  return std::mismatch(resolved_.begin(), resolved_.end(), resolved.begin(), resolved.end()).first ==
         resolved_.end();
}

bool Confinement::isLedOut(const fs::path& path) const {
  if (allows(path)) return false;
  for (fs::path above = fs::absolute(path).lexically_normal(); above.has_relative_path();) {
    above = above.parent_path();
    if (allows(above)) return true;
  }
  return false;
}

}  // namespace headlight
