#pragma once

#include "core/document/quantity.h"
#include "core/model/material.h"

namespace headlight {

/// The material keys that a scene gives. Each replaces the value in the model's own materials.
struct MaterialEdit {
  std::map<Parameter, Quantity> numbers;
  std::map<Parameter, Triple> colors;
  /// One with no image takes the model's own away.
  std::map<Parameter, Texture> images;
  std::optional<TextureMode> textureMode;
  std::optional<bool> nearest;
  std::optional<bool> frontOnly;
  std::optional<std::array<Quantity, 2>> textureScale;

  /// See Material.
  bool hasPbrValues() const;
  bool moves() const;
  void applyTo(Material& material, double time) const;
};

}  // namespace headlight
