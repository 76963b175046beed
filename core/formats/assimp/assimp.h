#pragma once

#include <string_view>

// COLLADA and 3DS. Assimp is slow to load, and damaged files can crash or hang it. So it runs in a
// second copy of this program, which hands the model back as CBOR.
namespace headlight {

/// The argument that main() must pass on to runAssimpChild, along with the two after it.
constexpr std::string_view assimpChildFlag = "--internal-assimp";

/// Reads a file of the kind "dae" or "3ds" from standard input, and writes the model or an error to standard
/// output. The name is for messages.
int runAssimpChild(const char* kind, const char* name);

}  // namespace headlight
