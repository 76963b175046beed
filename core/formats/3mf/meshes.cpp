#include "core/formats/3mf/meshes.h"

#include "core/base/text/strings.h"
#include "core/formats/3mf/paint.h"

namespace headlight::three_mf {
namespace {

bool isGiven(pugi::xml_node node, const char* name) {
  return !node.attribute(name).empty();
}

uint32_t paintedCopy(Mesh& mesh, uint32_t vertex, const PropertyGroup& group, size_t index, bool hasColor) {
  const uint32_t copy = mesh.copyVertex(vertex);
  if (hasColor) {
    mesh.colors.resize(mesh.positions.size(), vec4(1));
    mesh.colors[copy] = group.colorAt(index);
  }
  if (const PropertyLayer* layer = group.textured()) {
    mesh.uvs.resize(mesh.positions.size(), vec2(0));
    mesh.uvs[copy] = layer->list->uvs[layer->pick(index)];
  }
  return copy;
}

uint32_t addBareVertex(Solid& solid, const vec3& position) {
  Mesh& mesh = solid.vertices;
  // The first vertex has no colour, since only copies get one.
  const uint32_t vertex = mesh.positions.empty() ? 0 : mesh.copyVertex(0);
  mesh.positions.resize(vertex + 1);
  solid.bounds.add(mesh.positions[vertex] = position);
  return vertex;
}

/// The ranges that lie before the triangle are dropped.
const Volume& volumeAt(size_t triangle, std::span<const Volume>& ranges) {
  static const Volume plain;
  while (!ranges.empty() && ranges[0].lastTriangle < triangle) ranges = ranges.subspan(1);
  return !ranges.empty() && ranges[0].firstTriangle <= triangle ? ranges[0] : plain;
}

}  // namespace

pugi::xml_node meshNodeOf(pugi::xml_node object) {
  return object.find_child(
      [](pugi::xml_node child) { return isOneOf(nameOf(child), "mesh displacementmesh"); });
}

/// Gives false if neither the triangle nor its object has properties.
bool MeshReader::addWithProperties(pugi::xml_node triangle, pugi::xml_node object, Corners corners,
                                   Solid& solid) {
  const pugi::xml_node owner = isGiven(triangle, "p1") && isGiven(triangle, "pid") ? triangle : object;
  if (!isGiven(owner, "pid")) return false;
  const PropertyGroup& group = properties_.group(attributeOf(owner, "pid"), owner);
  const size_t first = isGiven(triangle, "p1")     ? entry_.index(triangle, "p1", group.size())
                       : isGiven(object, "pindex") ? entry_.index(object, "pindex", group.size())
                                                   : entry_.checkedIndex(object, 0, group.size());
  const auto other = [&](const char* name) {
    return isGiven(triangle, name) && !group.isFlat() ? entry_.index(triangle, name, group.size()) : first;
  };
  const std::array<size_t, 3> indices = {first, other("p2"), other("p3")};
  const Coat coat = palette_.coatOf(group, indices);
  for (size_t i = 0; i < 3 && (coat.hasVertexColors || group.textured() != nullptr); ++i) {
    copies_.resize(solid.vertices.positions.size());
    const VertexProperty wanted = {&group, indices[i], coat.hasVertexColors};
    auto& [property, copy] = copies_[corners[i]];
    if (std::exchange(property, wanted) != wanted)
      copy = paintedCopy(solid.vertices, corners[i], group, indices[i], coat.hasVertexColors);
    corners[i] = copy;
  }
  solid.addFacet(corners, coat.material);
  return true;
}

/// False if the triangle has no paint.
bool MeshReader::addPainted(pugi::xml_node triangle, const Corners& corners, size_t filament, Solid& solid) {
  if (project_.filaments.empty()) return false;
  std::string_view code = attributeOf(triangle, "paint_color");
  if (code.empty()) code = attributeOf(triangle, "mmu_segmentation");
  if (code.empty()) return false;
  const std::optional<std::vector<PaintedPiece>> pieces = decodePaint(code);
  if (!pieces && !std::exchange(hasLostPaint_, true))
    entry_.log().lose(entry_.at(triangle),
                      "the paint code {} is malformed, so it is left out; save the project again",
                      quote(code));
  if (!pieces) return false;
  const std::vector<vec3>& positions = solid.vertices.positions;
  const dmat3 whole(positions[corners[0]], positions[corners[1]], positions[corners[2]]);
  const auto vertexAt = [&](const vec3& shares) {
    return largest(shares) == 1 ? corners[static_cast<size_t>(shares.y + 2 * shares.z) % 3]
                                : addBareVertex(solid, whole * dvec3(shares));
  };
  for (const auto& [shares, own] : *pieces) {
    solid.addFacet({vertexAt(shares[0]), vertexAt(shares[1]), vertexAt(shares[2])},
                   palette_.ofFilament(own != 0 ? own : filament));
  }
  return true;
}

Mesh MeshReader::readPoints(pugi::xml_node mesh) const {
  std::vector<dvec3> points;
  for (const pugi::xml_node vertex : childOf(mesh, "vertices")) {
    if (isNamed(vertex, "vertex"))
      points.emplace_back(entry_.number(vertex, "x"), entry_.number(vertex, "y"), entry_.number(vertex, "z"));
  }
  Mesh read;
  read.setPositions(points);
  return read;
}

std::vector<Solid> MeshReader::read(pugi::xml_node object, size_t filament, std::span<const Volume> ranges) {
  const pugi::xml_node node = meshNodeOf(object);
  const Mesh points = readPoints(node);
  const bool isSplit = std::any_of(ranges.begin(), ranges.end(), std::mem_fn(&Volume::isNegative));
  std::vector<Solid> solids;
  // For each point, the latest solid that has it, counted from 1, and its vertex there.
  std::vector<std::pair<size_t, uint32_t>> homes(points.positions.size());
  const Volume* latest = nullptr;
  size_t count = 0;
  for (const pugi::xml_node triangle : childOf(node, "triangles")) {
    if (!isNamed(triangle, "triangle")) continue;
    const Volume& volume = volumeAt(count++, ranges);
    if (!volume.isPrinted && !volume.isNegative) continue;
    const size_t own = volume.filament != 0 ? volume.filament : filament;
    const bool startsSolid = std::exchange(latest, &volume) != &volume && (isSplit || solids.empty());
    if (startsSolid) {
      solids.emplace_back().vertices.origin = points.origin;
      solids.back().isNegative = volume.isNegative;
      copies_.clear();
    }
    Solid& solid = solids.back();
    const auto cornerAt = [&](const char* name) {
      const size_t point = entry_.index(triangle, name, homes.size());
      auto& [home, vertex] = homes[point];
      if (std::exchange(home, solids.size()) != solids.size())
        vertex = addBareVertex(solid, points.positions[point]);
      return vertex;
    };
    const Corners corners = {cornerAt("v1"), cornerAt("v2"), cornerAt("v3")};
    const size_t firstFacet = solid.facetMaterials.size();
    if (!addPainted(triangle, corners, own, solid) && !addWithProperties(triangle, object, corners, solid))
      solid.addFacet(corners, palette_.ofFilament(own));
    solid.faces.push_back({corners, firstFacet, solid.facetMaterials.size() - firstFacet});
    if (startsSolid) solid.material = palette_.ofFilament(own);
    // A plain colour that a face takes from its object is also the colour inside.
    if (isGiven(object, "pid") && !isGiven(triangle, "p1") &&
        std::equal(corners.begin(), corners.end(), &solid.facets[3 * firstFacet]))
      solid.material = solid.facetMaterials.back();
  }
  if (count == 0 && !homes.empty()) {
    solids.emplace_back().vertices = points;
    solids.back().material = palette_.ofFilament(filament);
  }
  return solids;
}

}  // namespace headlight::three_mf
