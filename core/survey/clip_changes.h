#pragma once

#include "core/survey/survey.h"

namespace headlight {

/// A sentence on each clip that was changed, deleted or added. `limit` is how far the surface may move, and
/// `shift` how far it has, both in the world.
std::vector<std::string> clipChanges(const Survey& before, const Survey& now, double limit, double shift);

}  // namespace headlight
