#pragma once

#include "core/base/log.h"
#include "core/image/environment/environment.h"

namespace headlight {

/// A Radiance .hdr picture in any row order and either run-length form, with its EXPOSURE and COLORCORR
/// undone, and halved until it is at most 4096 pixels a side. Throws InputError. stb_image reads only one
/// layout, passes over the header, and loops for ever on a file that is cut short.
Panorama decodeRadiance(std::string_view bytes, const Location& where, Log& log);

}  // namespace headlight
