#pragma once

#include "core/gl/program.h"
#include "core/render/realtime/surface/defines.h"
#include "core/scene/settings.h"

namespace headlight {

/// Specialises the programs that write a picture's samples. See film/film.glsl.
class FilmPrograms {
 public:
  /// With `writesLight` false, each program develops its own samples.
  FilmPrograms(gl::Programs& programs, const Settings& settings, bool writesLight)
      : programs_(programs),
        exposure_(static_cast<float>(std::exp2(settings.exposure))),
        defines_(enumerationDefines() + define("WRITES_LIGHT", writesLight ? 1 : 0) +
                 define("TONE_MAP", settings.toneMap) +
                 define("IS_LINEAR_OVER_BACKGROUND", writesLight && !settings.isTransparent())) {}

  gl::Programs& programs() const { return programs_; }
  const std::string& defines() const { return defines_; }
  void setUniforms(const gl::Program& program) const { program.set("exposure", exposure_); }
  const gl::Program& useOnScreen(const std::string& fragment) const {
    const gl::Program& program = programs_.useOnScreen(fragment, defines_);
    setUniforms(program);
    return program;
  }

 private:
  gl::Programs& programs_;
  float exposure_;
  std::string defines_;
};

}  // namespace headlight
