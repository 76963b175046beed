#pragma once

#include "core/formats/fbx/textures.h"

namespace headlight::fbx {

/// A material as a mesh uses it.
struct MaterialSlot {
  /// The index into the model's materials, where 0 is the default one.
  uint32_t index = 0;
  /// The names of the UV sets that its maps call the first and the second.
  std::vector<std::string_view> uvSets;
};

/// Reads each material once, as its exporter means it.
class MaterialReader {
 public:
  MaterialReader(const Document& document, std::vector<Material>& materials);

  /// `texture` is the colour map that FBX 6 connects to the node, or null.
  MaterialSlot slotFor(const Object& named, const Object* texture);

 private:
  const Document& document_;
  std::vector<Material>& materials_;
  ImageReader images_;
  std::map<std::pair<const Object*, const Object*>, MaterialSlot> slots_;
};

}  // namespace headlight::fbx
