#pragma once

#include "core/document/key_table.h"
#include "core/document/overrides.h"

namespace headlight {

/// For the key `look`.
ValueSpec lookChoices();

/// The scene keys that a document's look stands for, or that an override's does. Null for none.
Node lookDefaults(const Node& document, const Key& key, const std::vector<Override>& overrides);

}  // namespace headlight
