#include "core/formats/3mf/palette.h"

#include "core/formats/3mf/display.h"

namespace headlight::three_mf {
namespace {

/// A few colours become materials, which --color can replace. More would each cost a draw call.
constexpr size_t mostPlainColors = 64;
/// A texture is copied for each colour that it is blended with, until the copies fill a gibibyte.
constexpr size_t mostBakedTexels = size_t{1} << 28;
/// A small copy counts as this many texels, since its tables take as long.
constexpr size_t leastBakedTexels = size_t{1} << 18;

}  // namespace

/// An unknown filament means the first, as in the slicers.
uint32_t Palette::ofFilament(size_t filament) {
  const size_t index = filament >= 1 && filament <= project_.filaments.size() ? filament - 1 : 0;
  const auto [entry, isNew] = filaments_.try_emplace(index, static_cast<uint32_t>(materials_.size()));
  if (!isNew) return entry->second;
  Material& material = materials_.emplace_back();
  const std::optional<vec3> color = project_.filaments.empty() ? std::nullopt : project_.filaments[index];
  // The grey is set too, since other triangles may have vertex colours.
  material.set("diffuse", color.value_or(material.diffuseOf(false)));
  return entry->second;
}

Coat Palette::coatOf(const PropertyGroup& group, const std::array<size_t, 3>& indices) {
  const size_t swatch = group.swatchOf(indices[0]);
  const pugi::xml_node display = group.displayAt(swatch);
  const bool isEven = swatch == group.swatchOf(indices[1]) && swatch == group.swatchOf(indices[2]);
  const bool isOneOfMany = group.swatchCount() > mostPlainColors && (display.empty() || !group.isFlat());
  const bool hasVertexColors =
      (!isEven || isOneOfMany) &&
      std::all_of(indices.begin(), indices.end(), [&](size_t index) { return group.isProductAt(index); });
  if (group.lacksTexture()) loseLayers(group, "only the top one of its textures is drawn");
  if (!isEven && !hasVertexColors)
    loseLayers(group, "a gradient that is mixed with its texture is drawn flat");
  // Vertex colours cannot say how much of a translucent material is painted over.
  const size_t cover =
      hasVertexColors && isNamed(display, "translucent") ? toPixel(group.colorAt(swatch)).a : 0;
  const auto [entry, isNew] =
      made_.try_emplace({&group, display, hasVertexColors, hasVertexColors ? cover : swatch},
                        static_cast<uint32_t>(materials_.size()));
  if (isNew) materials_.push_back(materialOf(group, swatch, hasVertexColors));
  return {entry->second, hasVertexColors};
}

Material Palette::materialOf(const PropertyGroup& group, size_t index, bool hasVertexColors) {
  Material material;
  if (const PropertyLayer* layer = group.textured()) {
    material.setMap("diffuse", layer->list->texture);
    material.alphaMode = AlphaMode::Opaque;
    if (!hasVertexColors) layTexture(material, group, index);
  } else if (hasVertexColors) {
    material.alphaMode = group.layers()[0].list->isMaterial ? AlphaMode::Blend : AlphaMode::Opaque;
  } else {
    material.set("diffuse", vec3(group.colorAt(index)));
    material.set("opacity", group.colorAt(index).a);
  }
  applyDisplay(material, group, index, properties_);
  return material;
}

/// Blends the other layers with the texture that the material has.
void Palette::layTexture(Material& material, const PropertyGroup& group, size_t index) {
  const bool isProduct = group.isProductAt(index);
  if (group.layers().size() == 1 || (isProduct && toPixel(group.colorAt(index)) == Pixel(255))) return;
  const std::shared_ptr<const TextureImage> image = material.map("diffuse").image;
  if (image && bakedTexels_ < mostBakedTexels) {
    bakedTexels_ += std::max(areaOf(image->size()), leastBakedTexels);
    material.setMap("diffuse", group.bakedAt(index));
    material.alphaMode = AlphaMode::Blend;
  } else if (!image || isProduct) {
    material.set("diffuse", vec3(group.colorAt(index, {1, 1, 1, image ? 1 : 0})));
  } else {
    loseLayers(group, "its texture is mixed with too many colours, so some are left out");
  }
}

void Palette::loseLayers(const PropertyGroup& group, std::string_view cause) {
  if (!lacking_.insert(&group).second) return;
  const XmlEntry& entry = properties_.entry();
  entry.log().lose(entry.at(group.node()), "{}; export it with its layers merged into one texture", cause);
}

}  // namespace headlight::three_mf
