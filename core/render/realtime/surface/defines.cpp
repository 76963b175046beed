#include "core/render/realtime/surface/defines.h"

#include "core/render/realtime/surface/surface_program.h"

namespace headlight {

const std::string& enumerationDefines() {
  static const std::string defines =
      define("BLINN", Highlight::Blinn) + define("NO_HIGHLIGHT", Highlight::None) +
      define("MODULATE_ALL", TextureMode::ModulateAll) + define("MIX", TextureMode::Mix) +
      define("NEUTRAL", ToneMap::Neutral) + define("ACES", ToneMap::Aces) +
      define("ACES_FITTED", ToneMap::AcesFitted) + define("BLEND", AlphaMode::Blend) +
      define("MASK", AlphaMode::Mask) + define("WHOLE", Coverage::Whole) +
      define("CUT_OUT", Coverage::CutOut) + define("SOLID_PARTS", Coverage::SolidParts) +
      define("SEE_THROUGH", Coverage::SeeThrough) + define("PEEL_DEPTH", Coverage::PeelDepth);
  return defines;
}

}  // namespace headlight
