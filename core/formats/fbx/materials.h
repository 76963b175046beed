#pragma once

#include "core/formats/fbx/document.h"

namespace headlight::fbx {

/// A material as a mesh uses it.
struct MaterialSlot {
  /// Into the model's materials. 0 is the default one.
  uint32_t index = 0;
  /// The names of the UV sets that its maps call the first and the second.
  std::vector<std::string_view> uvSets;
};

/// Reads each material once, as its exporter means it.
class MaterialReader {
 public:
  MaterialReader(const Document& document, std::vector<Material>& materials);

  /// `texture` is the colour map that FBX 6 connects to the node, or null.
  MaterialSlot slotFor(const Object& material, const Object* texture);

 private:
  class Interpreter;

  Texture imageOf(const Object& texture);
  std::shared_ptr<const TextureImage> withoutAlpha(const std::shared_ptr<const TextureImage>& image);

  const ModelSource& source_;
  std::vector<Material>& materials_;
  bool isFromPbrBlender_ = false;
  std::map<std::pair<const Object*, const Object*>, MaterialSlot> slots_;
  /// By file name: an image is embedded only the first time that it is named.
  std::map<std::string_view, const Element*> contents_;
  std::map<const Element*, Texture> embedded_;
  std::map<std::shared_ptr<const TextureImage>, std::shared_ptr<const TextureImage>> opaque_;
};

}  // namespace headlight::fbx
