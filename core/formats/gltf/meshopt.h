#pragma once

#include <cstddef>
#include <string>

// What KHR_meshopt_compression adds to EXT_meshopt_compression. Debian 12's meshoptimizer is older than it.
namespace headlight::gltf {

/// Version 1 of the attribute stream, called as meshopt_decodeVertexBuffer is: 0 means that it was sound. The
/// stride is a multiple of 4, up to 256.
int decodeMeshoptVersion1(void* out, size_t count, size_t stride, const unsigned char* stream, size_t size);

/// The COLOR filter, for a stride of 4 or 8.
void decodeMeshoptColors(std::string& bytes, size_t stride);

}  // namespace headlight::gltf
