#pragma once

#include "core/base/log.h"
#include "core/film/film.h"
#include "core/scene/frame.h"

namespace headlight {

/// Finds the light that reaches the camera. It may keep what it has worked out from one picture to the next.
class Integrator {
 public:
  virtual ~Integrator() = default;

  /// Fills a Film that has the settings of the take's frame: its colour, if it has any, and its AOVs. Those
  /// are sharp, as a pinhole sees them at the frame's own time. Throws MachineError, or InputError.
  virtual void render(const Take& take, Film& film, Log& log) = 0;
};

}  // namespace headlight
