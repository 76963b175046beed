#include "core/formats/obj/obj_builder.h"

#include <utility>

#include "core/base/hash.h"
#include "core/base/limits.h"
#include "core/formats/vertex_colors.h"

namespace headlight {
namespace {

constexpr std::array<std::string_view, 3> kindNames = {"vertex", "texture coordinate", "normal"};

}  // namespace

void ObjBuilder::setColor(size_t position, const vec4& color) {
  if (colors_.size() <= position) colors_.resize(position + 1, vec4(-1));
  colors_[position] = color;
}

size_t ObjBuilder::countOf(size_t kind) const {
  return kind == 0 ? positions_.size() : kind == 1 ? uvs_.size() : normals_.size();
}

uint32_t ObjBuilder::resolve(const ObjCorner& corner, size_t kind) {
  long long index = corner[kind];
  if (index == 0 && kind == 0) {
    throw InputError(scanner_.here(),
                     "vertex index 0 is out of range; OBJ counts from 1, so add 1 to each index");
  }
  if (index == 0 || (index < 0 && kind != 0 && countOf(kind) == 0)) return none;
  if (index < 0) index += static_cast<long long>(countOf(kind)) + 1;
  if (index <= 0 || index > static_cast<long long>(limits::vertices)) {
    throw InputError(scanner_.here(), "{} index {} is out of range: {} are defined so far; correct the index",
                     kindNames[kind], corner[kind], countOf(kind));
  }
  if (index > highest_[kind].index) highest_[kind] = {index, scanner_.line()};
  return static_cast<uint32_t>(index - 1);
}

uint32_t ObjBuilder::vertexFor(const Vertex& vertex) {
  const auto append = [&] {
    vertices_.push_back(vertex);
    return static_cast<uint32_t>(vertices_.size() - 1);
  };
  if (vertex.position < positions_.size()) {
    if (vertex.position >= firstVertexOfPosition_.size())
      firstVertexOfPosition_.resize(positions_.size(), none);
    uint32_t& first = firstVertexOfPosition_[vertex.position];
    if (first == none) first = append();
    if (vertices_[first] == vertex) return first;
  }
  const auto slotFor = [&](const Vertex& wanted) -> uint32_t& {
    size_t slot = scramble(scramble(uint64_t{wanted.position} << 32 | wanted.uv) +
                           (uint64_t{wanted.group} << 32 | wanted.normal));
    while (table_[slot &= table_.size() - 1] != none && vertices_[table_[slot]] != wanted) ++slot;
    return table_[slot];
  };
  if (inTable_ * 2 >= table_.size()) {
    const std::vector<uint32_t> old = std::move(table_);
    table_.assign(std::max<size_t>(256, old.size() * 4), none);
    for (const uint32_t index : old) {
      if (index != none) slotFor(vertices_[index]) = index;
    }
  }
  uint32_t& entry = slotFor(vertex);
  if (entry == none) {
    entry = append();
    ++inTable_;
  }
  return entry;
}

[[gnu::flatten]] void ObjBuilder::addElement(Topology topology, std::span<const ObjCorner> corners) {
  element_.clear();
  // A flat face is a group of its own. Their numbers count down from the top.
  const uint32_t group = !group_ || topology != Topology::Triangles ? 0
                         : *group_ != 0                             ? *group_
                                                                    : none - flatFaces_++;
  for (const ObjCorner& corner : corners) {
    Vertex vertex{resolve(corner, 0), corner[1] == 0 ? none : resolve(corner, 1),
                  corner[2] == 0 ? none : resolve(corner, 2)};
    if (vertex.normal == none) vertex.group = group;
    usesGroups_ = usesGroups_ || vertex.group != 0;
    element_.push_back(vertexFor(vertex));
  }
  if (topology == Topology::Lines) return primitives_.addPolyline(element_);
  if (topology == Topology::Points) {
    for (const uint32_t vertex : element_) primitives_.addPoint(vertex);
  } else if (element_.size() >= 3) {
    primitives_.addPolygon(element_);
  } else if (scanner_.bytesLeft() == 0) {
    source_.log().lose(scanner_.here(),
                       "the last face has fewer than three corners; if the file is cut short, copy it again");
  } else if (!std::exchange(sawShortFace_, true)) {
    // Some exporters write a mesh's stray edges so. They are no part of its surface.
    source_.log().note(scanner_.here(), "faces with fewer than three corners are left out");
  }
}

void ObjBuilder::checkRanges() const {
  for (size_t kind = 0; kind < 3; ++kind) {
    const auto [index, line] = highest_[kind];
    if (index <= static_cast<long long>(countOf(kind))) continue;
    if (kind != 0 && countOf(kind) == 0) {
      source_.log().warn(source_.at(line), "faces name a {}, but the file has none; export it again",
                         kindNames[kind]);
    } else {
      throw InputError(source_.at(line),
                       "{} index {} is out of range: the file has {}; correct the index or export it again",
                       kindNames[kind], index, countOf(kind));
    }
  }
}

Bounds ObjBuilder::usedBounds() const {
  Bounds used;
  for (const Vertex& vertex : vertices_) {
    if (isFinite(positions_[vertex.position])) used.add(positions_[vertex.position]);
  }
  return used;
}

Mesh ObjBuilder::finish() {
  checkRanges();
  if (vertices_.empty()) {
    if (!uvs_.empty())
      source_.log().lose(source_.at(),
                         "there are no faces, so the vertices are drawn as points; is the file cut short?");
    const bool normalsPair = normals_.size() == positions_.size();
    for (uint32_t i = 0; i < positions_.size(); ++i) vertices_.push_back({i, none, normalsPair ? i : none});
  }
  if (!colors_.empty()) colors_.resize(positions_.size(), vec4(-1));
  normalizeColorRange(colors_);

  Mesh mesh;
  mesh.origin = originFor(usedBounds());
  mesh.positions.reserve(vertices_.size());
  for (const Vertex& vertex : vertices_) {
    mesh.positions.emplace_back(positions_[vertex.position] - mesh.origin);
    if (!colors_.empty()) mesh.colors.push_back(colors_[vertex.position]);
    if (usesGroups_) mesh.smoothingGroups.push_back(vertex.group);
    if (!uvs_.empty()) mesh.uvs.push_back(vertex.uv == none ? vec2(0) : uvs_[vertex.uv]);
    if (!normals_.empty()) mesh.normals.push_back(vertex.normal == none ? vec3(0) : normals_[vertex.normal]);
  }
  primitives_.finish(mesh);
  return mesh;
}

}  // namespace headlight
