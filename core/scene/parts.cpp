#include "core/scene/parts.h"

#include "core/base/text/strings.h"
#include "core/base/text/text.h"

namespace headlight {

std::vector<size_t> partNumbersOf(const Model& model) {
  std::vector<size_t> numbers;
  numbers.reserve(model.nodes.size());
  size_t count = 0;
  for (const ModelNode& node : model.nodes) numbers.push_back(node.meshes.empty() ? count : ++count);
  return numbers;
}

std::vector<std::string> partNames(const Scene& scene) {
  std::vector<std::string> names;
  for (const Object& object : scene.objects) {
    if (!object.isDrawn()) continue;
    const std::string whole =
        object.name.empty() ? fs::path(object.model->where.file).filename().string() : object.name;
    // A node with no name has that of the nearest one above it.
    std::vector<std::string_view> inherited;
    for (const ModelNode& node : object.model->nodes) {
      const std::string_view own = node.name.empty() && node.parent ? inherited[*node.parent] : node.name;
      inherited.push_back(own);
      if (node.meshes.empty()) continue;
      names.push_back(own.empty()           ? whole
                      : object.name.empty() ? std::string(own)
                                            : fmt::format("{}/{}", whole, own));
    }
  }
  return names;
}

std::string partNamesJson(const Scene& scene) {
  std::vector<std::string> names = partNames(scene);
  std::transform(names.begin(), names.end(), names.begin(), jsonString);
  return fmt::format("[{}]\n", joined(names, ", "));
}

}  // namespace headlight
