#pragma once

#include <string_view>

// FBX, COLLADA and 3DS. Assimp is slow to load, and damaged files can crash or hang it. So it runs in a
// second copy of this program, which hands the model back as CBOR.
namespace headlight {

/// The argument that main() must pass on to runAssimpChild, along with the one after it.
constexpr std::string_view assimpChildFlag = "--internal-assimp";

/// Writes the model, or an error, to standard output.
int runAssimpChild(const char* path);

}  // namespace headlight
