#pragma once

#include <cstddef>

/// Input past one of these is refused before memory is set aside for it. docs/formats.md lists them.
namespace headlight::limits {

constexpr size_t fileBytes = size_t{32} << 30;
constexpr size_t packedBytes = size_t{4} << 30;
constexpr size_t documentBytes = size_t{64} << 20;
constexpr size_t shaderBytes = size_t{1} << 20;
constexpr size_t documentNodes = 4'000'000;
constexpr size_t aliasedNodes = 1'000'000;
constexpr int nesting = 256;
constexpr size_t triangles = 500'000'000;
/// The triangles for soft shadows and for distances between surfaces, with every instance counted.
constexpr size_t tracedTriangles = 50'000'000;
constexpr size_t vertices = 1'500'000'000;
/// The splats in one file, and in one picture.
constexpr size_t splats = 200'000'000;
constexpr size_t objects = 200'000;
constexpr size_t instances = 2'000'000;
/// Each primitive of each instance is a draw call.
constexpr size_t drawnPrimitives = 4'000'000;
constexpr size_t lights = 128;
constexpr size_t shadowLights = 16;
constexpr size_t toonBands = 32;
constexpr int shapeDetail = 2048;
constexpr int pictureSide = 32'768;
constexpr int textureSide = 32'768;
/// stb_image counts an image's bytes in an int.
constexpr size_t texturePixels = size_t{23'000} * 23'000;
/// stb_image_write counts a picture's bytes in an int.
constexpr size_t jpegPixels = 0x7FFF'FFFF / 4;
/// A blur that would need more is drawn with this many.
constexpr int exposures = 1024;
constexpr int frames = 100'000;
constexpr double slowestFps = 0.01;
constexpr double fastestFps = 1000;
constexpr double converterSeconds = 600;
constexpr double converterMebibytes = 8192;

/// What `serve` keeps from one request to the next.
constexpr size_t keptAssets = 32;
constexpr size_t keptBytes = size_t{512} << 20;
constexpr size_t keptPrograms = 256;

/// The cases of a suite, once its patterns and `vary` are multiplied out.
constexpr size_t cases = 200'000;

}  // namespace headlight::limits
