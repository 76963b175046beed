#include "core/formats/3mf/meshes.h"

namespace headlight::three_mf {
namespace {

/// A few colours become materials, which --color can replace. More would each cost a draw call.
constexpr size_t mostPlainColors = 64;

uint32_t paintedCopy(Mesh& mesh, uint32_t vertex, const PropertyGroup& group, size_t index) {
  const uint32_t copy = mesh.copyVertex(vertex);
  if (group.uvs.empty()) {
    mesh.colors.resize(mesh.positions.size(), vec4(1));
    mesh.colors[copy] = group.colors[index];
  } else {
    mesh.uvs.resize(mesh.positions.size(), vec2(0));
    mesh.uvs[copy] = group.uvs[index];
  }
  return copy;
}

}  // namespace

std::array<MeshReader::Property, 3> MeshReader::propertiesOf(pugi::xml_node triangle,
                                                             pugi::xml_node object) const {
  const auto has = [](pugi::xml_node node, const char* name) { return !node.attribute(name).empty(); };
  const pugi::xml_node owner = has(triangle, "p1") && has(triangle, "pid") ? triangle : object;
  if (!has(owner, "pid")) return {};
  const PropertyGroup& group = findGroup(groups_, attributeOf(owner, "pid"), entry_, owner);
  const size_t first = has(triangle, "p1")     ? entry_.index(triangle, "p1", group.size())
                       : has(object, "pindex") ? entry_.index(object, "pindex", group.size())
                                               : entry_.checkedIndex(object, 0, group.size());
  const auto other = [&](const char* name) -> Property {
    return {&group,
            has(triangle, name) && !group.isFlat ? entry_.index(triangle, name, group.size()) : first};
  };
  return {Property{&group, first}, other("p2"), other("p3")};
}

uint32_t MeshReader::materialFor(const Property& property) {
  const auto [entry, isNew] =
      materialIndices_.try_emplace(property, static_cast<uint32_t>(materials_.size()));
  if (!isNew) return entry->second;
  const auto& [group, index] = property;
  Material& material = materials_.emplace_back();
  if (group == nullptr) {
    material.set("diffuse", material.diffuseOf(false));  // Even beside triangles with vertex colours.
  } else if (index == wholeGroup) {
    material.setMap("diffuse", group->texture);
    material.alphaMode = group->isFlat ? AlphaMode::Blend : AlphaMode::Opaque;
  } else {
    material.set("diffuse", vec3(group->colors[index]));
    material.set("opacity", group->colors[index].a);
  }
  return entry->second;
}

Mesh MeshReader::read(pugi::xml_node object) {
  const pugi::xml_node node = childOf(object, "mesh");
  std::vector<dvec3> points;
  for (const pugi::xml_node vertex : childOf(node, "vertices")) {
    if (isNamed(vertex, "vertex"))
      points.emplace_back(entry_.number(vertex, "x"), entry_.number(vertex, "y"), entry_.number(vertex, "z"));
  }
  Mesh mesh;
  mesh.setPositions(points);
  PartBuilder parts;
  // Each vertex's latest copy, which its next triangle mostly wants too.
  std::vector<std::pair<Property, uint32_t>> copies;
  for (const pugi::xml_node triangle : childOf(node, "triangles")) {
    if (!isNamed(triangle, "triangle")) continue;
    const std::array<Property, 3> properties = propertiesOf(triangle, object);
    const PropertyGroup* group = properties[0].first;
    const bool isPlain =
        group == nullptr || (group->uvs.empty() && group->size() <= mostPlainColors &&
                             properties[0] == properties[1] && properties[0] == properties[2]);
    parts.useMaterial(materialFor(isPlain ? properties[0] : Property{group, wholeGroup}));
    for (size_t i = 0; i < 3; ++i) {
      auto vertex =
          static_cast<uint32_t>(entry_.index(triangle, std::array{"v1", "v2", "v3"}[i], points.size()));
      if (!isPlain) {
        copies.resize(points.size());
        if (copies[vertex].first != properties[i])
          copies[vertex] = {properties[i], paintedCopy(mesh, vertex, *group, properties[i].second)};
        vertex = copies[vertex].second;
      }
      parts.triangles().push_back(vertex);
    }
  }
  if (childOf(childOf(node, "triangles"), "triangle").empty()) parts.useMaterial(materialFor({}));
  parts.finish(mesh);
  return mesh;
}

}  // namespace headlight::three_mf
