#pragma once

#include "core/formats/3mf/project.h"

namespace headlight::three_mf {

/// The build's items that lie on the plate which the source asks for, with a note of any other plates. Throws
/// InputError if there is no such plate.
std::vector<pugi::xml_node> itemsOnPlate(const XmlEntry& model, const Project& project,
                                         const ModelSource& source);

}  // namespace headlight::three_mf
