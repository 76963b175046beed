#pragma once

#include "core/gl/program.h"
#include "core/scene/shading_models.h"

namespace headlight {

/// The program with a user's shader after its fragment stage, left in use. The user's names are kept apart
/// from the program's own, so a shader can neither clash with those nor come to depend on them. Throws
/// InputError, with the user's own file and line, if the driver refuses it.
const gl::Program& useWithShader(gl::Programs& programs, gl::ProgramSpec spec, const UserShader& shader);

}  // namespace headlight
