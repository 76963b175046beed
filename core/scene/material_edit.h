#pragma once

#include "core/document/quantity.h"
#include "core/model/material.h"

namespace headlight {

/// The material keys that a scene gives. Each replaces the value in the model's own materials.
struct MaterialEdit {
  std::map<Parameter, Quantity> numbers;
  std::map<Parameter, Triple> colors;
  /// A texture with no image takes the model's own map away.
  std::map<Parameter, Texture> images;
  std::optional<TextureMode> textureMode;
  std::optional<bool> nearest;
  std::optional<bool> frontOnly;
  std::optional<std::array<Quantity, 2>> textureScale;

  /// Whether the edit gives a value that makes a material pbr, as Material::hasPbrValues() judges it.
  bool hasPbrValues() const;
  bool moves() const;
  void applyTo(Material& material, double time) const;
};

}  // namespace headlight
