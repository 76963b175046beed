#pragma once

#include "core/formats/formats.h"

// Rules for materials that several formats share.
namespace headlight {

/// A bump map was made for heights, but holds normals as often. Its picture tells which.
void setBumpMap(Material& material, Texture texture, double strength);

/// An opacity map's alpha counts if it has any, and else its channel.
void setOpacityMap(Material& material, Texture texture);

/// Makes the colour map's alpha count only if that image is the opacity map too, since games keep gloss
/// there.
void settleColorAlpha(Material& material, Assets& assets);

/// Sets a value from 0 to 1, or the map that replaces it. A map that the material has already stays.
void setValueOrMap(Material& material, Parameter parameter, double value, const Texture& map);

/// What a map becomes if its material already lies on two other UV sets.
Texture lostToThirdUvSet(Assets& assets, const Location& where);

/// The specular level of a Principled BSDF, at which 0.5 reflects as the index of refraction says.
void setSpecularLevel(Material& material, double level, const Texture& map);

/// Gives an opacity of 1 for one of 0, with a note.
double opaqueIfInvisible(double opacity, const ModelSource& source);

/// Makes all materials opaque, with a note, if every one that is drawn has an opacity of 0.
void showIfAllInvisible(Model& model, const ModelSource& source);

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
