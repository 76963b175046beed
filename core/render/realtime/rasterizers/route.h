#pragma once

#include <string>

#include "core/scene/frame.h"

namespace headlight {

/// Who finds the visible triangles: the driver, or Headlight itself. Both give the same picture.
enum class Rasterizer { Auto, Gl, Cpu };

/// Throws InputError, which names `source`.
Rasterizer parseRasterizer(const std::string& text, const std::string& source);

struct Route {
  bool usesCpu;
  std::string_view reason;
};

/// Picks the rasteriser for a frame, on the driver whose context is current.
Route chooseRoute(Rasterizer wanted, bool isSoftware, const Frame& frame);

}  // namespace headlight
