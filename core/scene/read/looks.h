#pragma once

#include "core/document/key_table.h"
#include "core/document/overrides.h"

namespace headlight {

/// Returns the values that the key `look` takes.
ValueSpec lookChoices();

/// Returns the keys that the look of a document, or of an override, stands for. With none, the node is null.
Node lookDefaults(const Node& document, const Key& key, const std::vector<Override>& overrides);

}  // namespace headlight
