#include "core/render/realtime/rasterizers/route.h"

#include "core/base/text/strings.h"
#include "core/render/realtime/rasterizers/cpu_rasterizer.h"

namespace headlight {

Rasterizer parseRasterizer(const std::string& text, const std::string& source) {
  if (text == "auto") return Rasterizer::Auto;
  if (text == "gl") return Rasterizer::Gl;
  if (text == "cpu") return Rasterizer::Cpu;
  throw InputError({source}, "{} is not a rasterizer; use auto, gl or cpu", quote(text));
}

Route chooseRoute(Rasterizer wanted, bool isSoftware, const Frame& frame) {
  if (wanted == Rasterizer::Gl) return {false, "it was asked for"};
  if (wanted == Rasterizer::Auto && !isSoftware) return {false, "the device is a GPU"};
  if (!CpuRasterizer::isSupported()) return {false, "this driver's buffer textures are too small for cpu"};
  if (frame.anySurface([](const Surface& surface) { return surface.shader != nullptr; }))
    return {false, "a shader of your own may discard fragments or take derivatives"};
  return {true, wanted == Rasterizer::Cpu ? "it was asked for" : "the driver is a software one"};
}

}  // namespace headlight
