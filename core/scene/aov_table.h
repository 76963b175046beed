#pragma once

#include <array>
#include <string_view>

#include "core/base/math.h"

namespace headlight {

enum class PixelType {
  /// The function gives a float in view units. It is stored in world units, as NumPy's float32.
  Length,
  /// The function gives a vec3 in view space. It is stored in world space, as three of NumPy's float32.
  Point,
  /// The function gives a vec3 from 0 to 1, which is stored as a PNG.
  Rgb8,
  /// For both, the function gives the number of the frame's draw. That of its object or its part is stored as
  /// a PNG: grey with 8 bits, or 16 past 255; past 65,535, RGB with red the highest byte.
  ObjectId,
  PartId
};

/// What stands for a SurfacePoint where Gaussian splats are seen, in view space.
struct SplatPoint {
  vec3 position;
  vec3 normal;
  vec3 color;
  float drawNumber;
};

/// An arbitrary output variable, which users know as a pass: a picture of something other than colour, of the
/// surface at each pixel's centre. --pass, the shaders, the writers and the manual follow from these rows.
struct Aov {
  std::string_view name;
  /// This replaces the ending of the colour picture's name.
  std::string_view ending;
  PixelType type;
  /// The name of a GLSL function in shaders/aovs/NAME.glsl, which takes a SurfacePoint.
  std::string_view function;
  vec3 (*ofSplat)(const SplatPoint&);
  /// Every channel has this value where no surface is.
  float nothing;
  std::string_view meaning;
  /// The key by which transforms.json names its file, if nerfstudio has one.
  std::string_view camerasKey = {};
  /// The AOV shows a material's colour or its pbr values.
  bool readsMaterial = false;
};

inline constexpr auto aovTable = std::to_array<Aov>({
    {"depth", ".depth.npy", PixelType::Length, "depthAov",
     [](const SplatPoint& p) { return vec3(-p.position.z); }, 0,
     "float32 distance along the view axis, in world units", "depth_file_path"},
    {"normal", ".normal.png", PixelType::Rgb8, "normalAov",
     [](const SplatPoint& p) { return p.normal / 2.0F + 0.5F; }, 0, "N/2 + 1/2 in camera space"},
    {"mask", ".mask.png", PixelType::ObjectId, "maskAov",
     [](const SplatPoint& p) { return vec3(p.drawNumber); }, 0,
     "1 for the first drawn object, and so on; 16-bit past 255 objects, RGB past 65,535", "mask_path"},
    {"albedo", ".albedo.png", PixelType::Rgb8, "albedoAov", [](const SplatPoint& p) { return p.color; }, 0,
     "the base colour with its texture and vertex colours, in sRGB", "", true},
    {"material", ".material.png", PixelType::Rgb8, "materialAov",
     [](const SplatPoint&) { return vec3(1, 1, 0); }, 0,
     "occlusion, roughness and metallic in R, G and B, as in glTF", "", true},
    {"position", ".position.npy", PixelType::Point, "positionAov",
     [](const SplatPoint& p) { return p.position; }, 0, "float32 x, y and z in the world, for each pixel"},
    {"part", ".part.png", PixelType::PartId, "partAov",
     [](const SplatPoint& p) { return vec3(p.drawNumber); }, 0,
     "1 for the first node that has a mesh, and so on, stored as the mask is; `X.part.json` lists their "
     "names"},
});

consteval const Aov* aovNamed(std::string_view name) {
  size_t index = 0;
  while (aovTable.at(index).name != name) ++index;
  return &aovTable[index];
}

}  // namespace headlight
