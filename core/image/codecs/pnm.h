#pragma once

#include <glm/ext/vector_uint4_sized.hpp>
#include <optional>
#include <vector>

#include "core/base/error.h"
#include "core/base/math.h"

namespace headlight {

/// RGBA of 16 bits.
struct DeepImage {
  ivec2 size{0};
  std::vector<glm::u16vec4> pixels;
};

/// A binary PGM or PPM of more than 8 bits, past whose end stb_image 2.27 would read. Nothing for any other
/// file. Throws InputError.
std::optional<DeepImage> decodeDeepPnm(std::string_view bytes, const Location& where);

}  // namespace headlight
