#pragma once

#include <map>

#include "core/model/material.h"

namespace headlight {

/// Gives each plain colour one material, for formats that colour their faces directly.
class ColorTable {
 public:
  explicit ColorTable(std::vector<Material>& materials) : materials_(materials) {}

  /// With no colour, it is the default material.
  uint32_t materialFor(const std::optional<vec3>& color) {
    const vec3 key = color && isFinite(*color) ? glm::clamp(*color, 0.0F, 1.0F) : vec3(-1);
    const auto [entry, isNew] =
        indices_.try_emplace({key.r, key.g, key.b}, static_cast<uint32_t>(materials_.size()));
    if (isNew) materials_.emplace_back().set("diffuse", key.r < 0 ? std::nullopt : std::optional(key));
    return entry->second;
  }

 private:
  std::vector<Material>& materials_;
  std::map<std::array<float, 3>, uint32_t> indices_;
};

}  // namespace headlight
