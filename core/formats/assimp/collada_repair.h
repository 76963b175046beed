#pragma once

#include "core/base/log.h"

namespace headlight {

/// The file name that stands in an <image> which names none.
constexpr std::string_view noImage = "headlight-no-image.png";

/// A COLLADA file as Assimp can read it: in UTF-8, with no white space round its values, with holes joined to
/// their outlines, with counts that agree with the data, and with a name in each image. Throws InputError.
std::string repairCollada(std::string_view bytes, const Location& where, Log& log);

}  // namespace headlight
