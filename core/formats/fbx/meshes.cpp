#include "core/formats/fbx/meshes.h"

#include <glm/gtc/vec1.hpp>

#include "core/formats/vertex_colors.h"
#include "core/mesh/corner_welder.h"
#include "core/mesh/primitive_builder.h"

namespace headlight::fbx {
namespace {

struct CornerAt {
  size_t corner = 0;
  size_t polygon = 0;
  size_t point = 0;
};

/// A layer element: values for each corner, control point or polygon, directly or through indices.
template <typename Vector>
class Attribute {
 public:
  Attribute(const Element& layer, const std::string& arrayName, const std::string& indexName,
            const ModelSource& source)
      : name_(layer["Name"].text()),
        values_(layer[arrayName].array(source)),
        indices_(layer[indexName].array(source)) {
    const std::string_view mapping = layer["MappingInformationType"].text();
    if (mapping == "ByPolygonVertex") key_ = &CornerAt::corner;
    if (mapping == "ByPolygon") key_ = &CornerAt::polygon;
    if (mapping.starts_with("ByVert") || mapping == "ByControlPoint") key_ = &CornerAt::point;
    if (layer["ReferenceInformationType"].text() == "Direct") indices_.clear();
    if (key_ == nullptr && mapping != "AllSame") values_.clear();
  }

  std::string_view name() const { return name_; }

  /// Maya writes an index of −1 for a corner that has no value.
  std::optional<Vector> at(const CornerAt& place) const {
    constexpr size_t length = Vector::length();
    const size_t key = key_ != nullptr ? place.*key_ : 0;
    const double index = indices_.empty()        ? static_cast<double>(key)
                         : key < indices_.size() ? indices_[key]
                                                 : -1;
    if (!isIndexInto(index, values_.size() / length)) return std::nullopt;
    Vector value(0);
    for (size_t i = 0; i < length; ++i)
      value[static_cast<int>(i)] = static_cast<float>(values_[static_cast<size_t>(index) * length + i]);
    return value;
  }

 private:
  std::string_view name_;
  std::vector<double> values_;
  std::vector<double> indices_;
  size_t CornerAt::*key_ = nullptr;
};

std::vector<dvec3> controlPoints(const Element& geometry, const ModelSource& source) {
  const std::vector<double> values = geometry["Vertices"].array(source);
  std::vector<dvec3> points(values.size() / 3);
  for (size_t i = 0; i < points.size(); ++i)
    points[i] = {values[i * 3], values[i * 3 + 1], values[i * 3 + 2]};
  return points;
}

class PolygonReader {
 public:
  PolygonReader(const Element& geometry, const std::vector<MaterialSlot>& slots, bool readsColors,
                const ModelSource& source)
      : geometry_(geometry),
        slots_(slots),
        source_(source),
        points_(controlPoints(geometry, source)),
        welder_(points_),
        normals_(geometry["LayerElementNormal"], "Normals", "NormalsIndex", source),
        colors_(geometry[readsColors ? "LayerElementColor" : ""], "Colors", "ColorIndex", source),
        materials_(geometry["LayerElementMaterial"], "Materials", "", source) {
    for (const Element& layer : geometry.children) {
      if (layer.name == "LayerElementUV") uvSets_.emplace_back(layer, "UV", "UVIndex", source);
    }
  }

  /// A polygon's last index is written as its complement.
  PointMesh read() {
    const std::vector<double> indices = geometry_["PolygonVertexIndex"].array(source_);
    CornerAt at;
    std::vector<uint32_t> polygon;
    for (; at.corner < indices.size(); ++at.corner) {
      const bool isLast = indices[at.corner] < 0;
      at.point = checkedPoint(isLast ? -indices[at.corner] - 1 : indices[at.corner]);
      if (polygon.empty()) beginPolygon(at);
      const auto uvFrom = [&](const Attribute<vec2>* set) {
        return set != nullptr ? set->at(at) : std::nullopt;
      };
      polygon.push_back(welder_.vertexFor({static_cast<uint32_t>(at.point), normals_.at(at),
                                           uvFrom(firstUvs_), uvFrom(secondUvs_), colors_.at(at)}));
      if (!isLast && at.corner + 1 < indices.size()) continue;
      primitives_.addPolygon(polygon);
      polygon.clear();
      ++at.polygon;
    }
    PointMesh result{welder_.take(), std::vector<std::vector<uint32_t>>(points_.size())};
    primitives_.finish(result.mesh);
    for (uint32_t vertex = 0; vertex < welder_.points().size(); ++vertex)
      result.verticesOfPoint[welder_.points()[vertex]].push_back(vertex);
    return result;
  }

 private:
  size_t checkedPoint(double index) const {
    if (isIndexInto(index, points_.size())) return static_cast<size_t>(index);
    throw badVertexIndex(source_.at(geometry_["PolygonVertexIndex"].line), index, points_.size());
  }

  /// A name that the mesh lacks, such as "default", means its first set.
  const Attribute<vec2>* uvSetNamed(std::string_view name) const {
    const auto found = std::ranges::find(uvSets_, name, &Attribute<vec2>::name);
    return found != uvSets_.end() ? &*found : uvSets_.empty() ? nullptr : uvSets_.data();
  }

  void beginPolygon(const CornerAt& at) {
    const float number = materials_.at(at).value_or(glm::vec1(0)).x;
    const MaterialSlot& slot = slots_[isIndexInto(number, slots_.size()) ? static_cast<size_t>(number) : 0];
    primitives_.useMaterial(slot.index);
    firstUvs_ = uvSetNamed(slot.uvSets.empty() ? "default" : slot.uvSets[0]);
    secondUvs_ = slot.uvSets.size() > 1 ? uvSetNamed(slot.uvSets[1]) : nullptr;
  }

  const Element& geometry_;
  const std::vector<MaterialSlot>& slots_;
  const ModelSource& source_;
  std::vector<dvec3> points_;
  CornerWelder welder_;
  PrimitiveBuilder primitives_;
  Attribute<vec3> normals_;
  Attribute<vec4> colors_;
  Attribute<glm::vec1> materials_;
  std::vector<Attribute<vec2>> uvSets_;
  const Attribute<vec2>* firstUvs_ = nullptr;
  const Attribute<vec2>* secondUvs_ = nullptr;
};

}  // namespace

PointMesh readMesh(const Object& geometry, const std::vector<MaterialSlot>& slots,
                   std::vector<Material>& materials, const ModelSource& source) {
  // Beside a texture, a colour set is data for a game's shader. So is its alpha, and one that is black was
  // never painted.
  const bool readsColors = std::ranges::all_of(
      slots, [&](const MaterialSlot& slot) { return !materials[slot.index].map("diffuse"); });
  PointMesh result = PolygonReader(*geometry.element, slots, readsColors, source).read();
  std::vector<vec4>& colors = result.mesh.colors;
  if (std::ranges::all_of(colors, [](const vec4& color) { return vec3(color) == vec3(0); })) colors.clear();
  for (vec4& color : colors) color.a = 1;
  normalizeColorRange(colors);
  if (!colors.empty()) yieldToVertexColors(result.mesh, materials);
  return result;
}

}  // namespace headlight::fbx
