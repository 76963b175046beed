#pragma once

#include "core/base/log.h"
#include "core/film/film.h"
#include "core/scene/frame.h"

namespace headlight {

/// Finds the light that reaches the camera. It may keep what it has worked out from one picture to the next.
class Integrator {
 public:
  virtual ~Integrator() = default;

  /// Fills the colour, if any, and the AOVs of a Film that has the settings of the take's frame. AOVs are
  /// sharp, as a pinhole sees them at the frame's own time. Throws MachineError or InputError.
  virtual void render(const Take& take, Film& film, Log& log) = 0;
};

}  // namespace headlight
