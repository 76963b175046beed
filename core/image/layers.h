#pragma once

#include <array>
#include <string>

#include "core/image/image.h"

namespace headlight {

enum class PixelType {
  /// The function gives a float in view units. It is stored in world units, as NumPy's float32.
  Length,
  /// A vec3 from 0 to 1, stored as a PNG.
  Rgb8,
  /// A whole number, stored as a PNG: grey with 8 bits, or 16 past 255; past 65,535, RGB with red the highest
  /// byte.
  Id
};

/// A picture of something other than colour, of the surface at each pixel's centre. --pass, the renderer, the
/// writers and the manual follow from these rows.
struct Layer {
  std::string_view name;
  /// It replaces that of the colour picture.
  std::string_view ending;
  PixelType type;
  /// It takes a SurfacePoint, and is defined in shaders/layers/NAME.glsl.
  std::string_view function;
  /// In every channel, where no surface is.
  float nothing;
  std::string_view meaning;
  /// The key by which transforms.json names its file, if nerfstudio has one.
  std::string_view camerasKey = {};
};

inline constexpr auto outputLayers = std::to_array<Layer>({
    {"depth", ".depth.npy", PixelType::Length, "depthLayer", 0,
     "float32 distance along the view axis, in world units", "depth_file_path"},
    {"normal", ".normal.png", PixelType::Rgb8, "normalLayer", 0, "N/2 + 1/2 in camera space"},
    {"mask", ".mask.png", PixelType::Id, "maskLayer", 0,
     "1 for the first drawn object, and so on; 16-bit past 255 objects, RGB past 65,535", "mask_path"},
});

/// One layer of one frame, row by row from the top.
struct LayerImage {
  const Layer* layer = nullptr;
  ivec2 size{0};
  /// Of a Length or an Id.
  std::vector<float> numbers;
  /// Of an Rgb8.
  Image colors;
  /// The highest Id that any frame may have, so that a sequence's files are all of one kind.
  size_t highestId = 0;

  /// The bytes of its file.
  std::string encode() const;
};

}  // namespace headlight
