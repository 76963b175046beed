#include "core/formats/3mf/meshes.h"

#include "core/base/text/strings.h"
#include "core/formats/3mf/paint.h"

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

/// The ranges that lie before the triangle are dropped.
const Volume& volumeAt(size_t triangle, std::span<const Volume>& ranges) {
  static const Volume plain;
  while (!ranges.empty() && ranges[0].lastTriangle < triangle) ranges = ranges.subspan(1);
  return !ranges.empty() && ranges[0].firstTriangle <= triangle ? ranges[0] : plain;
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
    const std::optional<vec3> color =
        project_.filaments.empty() ? std::nullopt : project_.filaments[index - 1];
    // The grey is set too, since other triangles may have vertex colours.
    material.set("diffuse", color.value_or(material.diffuseOf(false)));
  } else if (index == wholeGroup) {
    material.setMap("diffuse", group->texture);
    material.alphaMode = group->isFlat ? AlphaMode::Blend : AlphaMode::Opaque;
  } else {
    material.set("diffuse", vec3(group->colors[index]));
    material.set("opacity", group->colors[index].a);
  }
  return entry->second;
}

/// A filament that there is not means the first, as in the slicers.
uint32_t MeshReader::filamentMaterial(size_t filament) {
  return materialFor({nullptr, filament >= 1 && filament <= project_.filaments.size() ? filament : 1});
}

/// False if the triangle has no paint.
bool MeshReader::addPainted(pugi::xml_node triangle, const std::array<uint32_t, 3>& corners, size_t filament,
                            Mesh& mesh, PartBuilder& parts) {
  if (project_.filaments.empty()) return false;
  std::string_view code = attributeOf(triangle, "paint_color");
  if (code.empty()) code = attributeOf(triangle, "mmu_segmentation");
  if (code.empty()) return false;
  const std::optional<std::vector<PaintedPiece>> pieces = decodePaint(code);
  if (!pieces && !std::exchange(hasWarnedOfPaint_, true))
    entry_.log().warn(entry_.at(triangle),
                      "the paint code {} is malformed, so it is left out; save the project again",
                      quote(code));
  if (!pieces) return false;
  const dmat3 whole(mesh.positions[corners[0]], mesh.positions[corners[1]], mesh.positions[corners[2]]);
  for (const PaintedPiece& piece : *pieces) {
    parts.useMaterial(filamentMaterial(piece.filament != 0 ? piece.filament : filament));
    for (const vec3& shares : piece.corners) {
      const bool isCorner = largest(shares) == 1;
      parts.triangles().push_back(isCorner ? corners[static_cast<size_t>(shares.y + 2 * shares.z) % 3]
                                           : mesh.copyVertex(corners[0]));
      if (!isCorner) mesh.positions.back() = whole * dvec3(shares);
    }
  }
  return true;
}

std::vector<dvec3> MeshReader::readPoints(pugi::xml_node mesh) const {
  std::vector<dvec3> points;
  for (const pugi::xml_node vertex : childOf(mesh, "vertices")) {
    if (isNamed(vertex, "vertex"))
      points.emplace_back(entry_.number(vertex, "x"), entry_.number(vertex, "y"), entry_.number(vertex, "z"));
  }
  return points;
}

Mesh MeshReader::read(pugi::xml_node object, size_t filament, std::span<const Volume> ranges) {
  const pugi::xml_node node = childOf(object, "mesh");
  const std::vector<dvec3> points = readPoints(node);
  Mesh mesh;
  mesh.setPositions(points);
  PartBuilder parts;
  // Each vertex's latest copy, which its next triangle mostly wants too.
  std::vector<std::pair<Property, uint32_t>> copies;
  size_t count = 0;
  for (const pugi::xml_node triangle : childOf(node, "triangles")) {
    if (!isNamed(triangle, "triangle")) continue;
    const Volume& volume = volumeAt(count++, ranges);
    if (!volume.isPrinted) continue;
    const size_t own = volume.filament != 0 ? volume.filament : filament;
    const auto cornerAt = [&](const char* name) {
      return static_cast<uint32_t>(entry_.index(triangle, name, points.size()));
    };
    std::array<uint32_t, 3> corners = {cornerAt("v1"), cornerAt("v2"), cornerAt("v3")};
    if (addPainted(triangle, corners, own, mesh, parts)) continue;
    const std::array<Property, 3> properties = propertiesOf(triangle, object);
    const PropertyGroup* group = properties[0].first;
    const bool isPlain =
        group == nullptr || (group->uvs.empty() && group->size() <= mostPlainColors &&
                             properties[0] == properties[1] && properties[0] == properties[2]);
    parts.useMaterial(group == nullptr ? filamentMaterial(own)
                                       : materialFor(isPlain ? properties[0] : Property{group, wholeGroup}));
    for (size_t i = 0; i < 3 && !isPlain; ++i) {
      copies.resize(points.size());
      auto& [property, copy] = copies[corners[i]];
      if (std::exchange(property, properties[i]) != properties[i])
        copy = paintedCopy(mesh, corners[i], *group, property.second);
      corners[i] = copy;
    }
    parts.triangles().insert(parts.triangles().end(), corners.begin(), corners.end());
  }
  if (count == 0) parts.useMaterial(filamentMaterial(filament));
  if (count > 0 && parts.isEmpty()) return {};  // Or a helper's vertices would be drawn as points.
  parts.finish(mesh);
  return mesh;
}

}  // namespace headlight::three_mf
