#pragma once

#include "core/formats/fbx/document.h"

namespace headlight::fbx {

/// A property's name in the one spelling that all programs' come to: "3dsMax|main|base_Color" gives
/// "basecolor".
std::string plainName(std::string_view property);

/// Reads each of a document's images once.
class ImageReader {
 public:
  explicit ImageReader(const Document& document);

  Texture imageOf(const Object& texture);

 private:
  const ModelSource& source_;
  /// The key is the file name, since an image is embedded only the first time that it is named.
  std::map<std::string_view, const Element*> contents_;
  std::map<const Element*, Texture> embedded_;
};

/// The textures that are connected to one material.
class MaterialTextures {
 public:
  MaterialTextures(const Document& document, ImageReader& images, const Object& material)
      : document_(document), images_(images), material_(material) {}

  /// The texture at the first of these properties that has one. They have spaces between them.
  Texture at(std::string_view properties);
  /// The object may be a layered texture, or a node that adjusts another.
  Texture of(const Object& texture);
  /// The texture at this property is not missed if it is not drawn.
  void passOver(std::string_view property) { passedOver_.insert(property); }

  /// Numbers the UV sets of the material's maps, and gives their names. Warns of the textures that it lacks.
  std::vector<std::string_view> finish(Material& material);

 private:
  void place(Texture& texture, const Object& object);
  void warnOfUndrawn(Material& material) const;

  const Document& document_;
  ImageReader& images_;
  const Object& material_;
  std::vector<std::string_view> uvSets_;
  std::set<std::string_view> drawnFiles_;
  std::set<std::string_view> passedOver_;
};

}  // namespace headlight::fbx
