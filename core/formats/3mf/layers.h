#pragma once

#include "core/formats/3mf/package.h"

// What a triangle's `pid` names, and the colour that its layers add up to.
namespace headlight::three_mf {

/// Materials, colours, or places in a texture.
struct PropertyList {
  bool isMaterial = false;
  std::vector<vec4> colors;
  std::vector<vec2> uvs;
  Texture texture;
  /// 1 for an axis whose tile style is "none", so that the texture is clear beyond its edge.
  ivec2 border{0};
  /// Empty, or each entry's element of display properties.
  std::vector<pugi::xml_node> displays;

  size_t size() const { return colors.size() + uvs.size(); }
  bool isTexture() const { return !uvs.empty(); }
};

struct PropertyLayer {
  std::shared_ptr<const PropertyList> list;
  bool multiplies = false;
  /// For each of the group's entries, the index of the list's. It is empty if the indices are the same.
  std::vector<size_t> picks;

  size_t pick(size_t index) const { return picks.empty() ? index : picks[index]; }
};

/// One list, or several on top of each other. A triangle's `p1` to `p3` pick among its entries.
class PropertyGroup {
 public:
  PropertyGroup(pugi::xml_node node, PropertyList list);
  /// The layers come lowest first. `displays` are the group's own, which win over those of its layers.
  PropertyGroup(pugi::xml_node node, std::vector<PropertyLayer> layers, std::vector<pugi::xml_node> displays);

  pugi::xml_node node() const { return node_; }
  size_t size() const { return size_; }
  const std::vector<PropertyLayer>& layers() const { return layers_; }
  /// The one texture that is drawn, or null.
  const PropertyLayer* textured() const;
  /// Whether a second texture should show through the one that is drawn.
  bool lacksTexture() const { return lacksTexture_; }
  /// Materials do not blend across a triangle, which takes its first corner's.
  bool isFlat() const;

  /// Entries that differ only by their place in the texture have the same swatch, which is the first of them.
  size_t swatchOf(size_t index) const;
  size_t swatchCount() const { return swatchCount_; }
  pugi::xml_node displayAt(size_t index) const;
  /// The sRGB colour where the texture has this texel. On a translucent material, alpha is what the layers
  /// cover.
  vec4 colorAt(size_t index, const vec4& texel = vec4(1)) const;
  /// Whether the entry is its colorAt() times the texture, if there is one.
  bool isProductAt(size_t index) const;
  /// The texture with the entry's other layers blended in.
  Texture bakedAt(size_t index) const;

 private:
  void dropUnseenLayers();
  void findSwatches();

  pugi::xml_node node_;
  size_t size_;
  std::vector<PropertyLayer> layers_;
  std::vector<pugi::xml_node> displays_;
  std::vector<size_t> swatches_;
  size_t swatchCount_;
  bool lacksTexture_ = false;
};

}  // namespace headlight::three_mf
