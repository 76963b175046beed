#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/model/material.h"

namespace headlight {

/// What a material looks like, by the names that a scene file uses. A switch has no numbers, a value has one,
/// an image has its width and height, and a colour has three. A value that is at its default is left out.
using Traits = std::map<std::string, std::vector<double>>;

/// The name of a parameter's map among the traits.
std::string mapName(Parameter parameter);

Traits traitsOf(const Material& material, const Mesh& mesh);

/// Whether two materials' traits differ by at most that many levels of 255.
bool areAlike(const Traits& before, const Traits& now, int levels);
/// Says which traits differ by more than that many levels, as in "its diffuse is #ff0000, not #00ff00".
std::string traitsChange(const Traits& before, const Traits& now, int levels);

}  // namespace headlight
