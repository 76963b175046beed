#pragma once

#include "core/formats/3mf/package.h"

// The extensions of 3MF that are not drawn.
namespace headlight::three_mf {

/// Throws InputError if the file requires an extension that is not drawn.
void checkExtensions(const XmlEntry& entry);

/// Logs a loss for each undrawn extension that an object uses.
void tellOfUndrawn(const XmlEntry& entry, pugi::xml_node object);

}  // namespace headlight::three_mf
