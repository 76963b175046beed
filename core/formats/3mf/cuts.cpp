#include "core/formats/3mf/cuts.h"

#include "core/base/binary/bytes.h"
#include "core/base/limits.h"
#include "core/base/text/strings.h"
#include "core/formats/converters/converter.h"
#include "core/mesh/normals.h"
#include "core/mesh/primitive_builder.h"

namespace headlight::three_mf {
namespace {

using CornerPoints = std::array<vec3, 3>;

/// A triangle of the converter's answer.
struct Remnant {
  /// The face that it is a piece of, counted through the solid and its operands.
  uint32_t face;
  CornerPoints corners;
};

dmat4 toPositionsOf(const Solid& solid, const Operand& operand) {
  return translation(-solid.vertices.origin) * operand.transform *
         translation(operand.solid->vertices.origin);
}

std::vector<vec3> positionsIn(const Solid& solid, const Operand& operand) {
  const dmat4 transform = toPositionsOf(solid, operand);
  std::vector<vec3> positions = operand.solid->vertices.positions;
  for (vec3& position : positions) position = transformPoint(transform, position);
  return positions;
}

/// The solid itself is the first operand.
std::vector<Operand> operandsOf(const Shape& shape) {
  std::vector<Operand> operands = {{shape.solid, dmat4(1), Operation::Intersection}};
  operands.insert(operands.end(), shape.cuts.begin(), shape.cuts.end());
  return operands;
}

void packShape(const Shape& shape, const ModelSource& source, std::string& request) {
  const auto append = [&](const auto& values) {
    request.append(reinterpret_cast<const char*>(values.data()), std::span(values).size_bytes());
  };
  request += littleEndian(1 + shape.cuts.size());
  for (const Operand& operand : operandsOf(shape)) {
    const std::vector<vec3> positions = positionsIn(*shape.solid, operand);
    request += littleEndian(operand.operation == Operation::Intersection ? 1 : 0) +
               littleEndian(positions.size()) + littleEndian(operand.solid->faces.size());
    append(positions);
    for (const Solid::Face& face : operand.solid->faces) append(face.corners);
    if (request.size() > limits::packedBytes)
      throw InputError(source.at(), "the meshes to be cut pass the limit of 4 GiB; split it");
  }
}

/// Takes one shape off the answer. Nothing if a mesh was not manifold.
std::optional<std::vector<Remnant>> takeRemnants(std::string_view& answer) {
  const size_t count = answer.size() >= 4 ? load<uint32_t>(answer.data()) : SIZE_MAX;
  answer.remove_prefix(std::min<size_t>(answer.size(), 4));
  if (count > answer.size() / sizeof(Remnant)) return std::nullopt;
  std::vector<Remnant> remnants(count);
  for (Remnant& remnant : remnants) {
    remnant = load<Remnant>(answer.data());
    answer.remove_prefix(sizeof(Remnant));
  }
  return remnants;
}

/// Tells a point's shares of a triangle's corners. They are not finite if the triangle has no area.
class CornerShares {
 public:
  explicit CornerShares(const CornerPoints& corners) : start_(corners[0]) {
    const dvec3 u = dvec3(corners[1]) - start_;
    const dvec3 v = dvec3(corners[2]) - start_;
    normal_ = glm::cross(u, v);
    toEdges_ = glm::inverse(dmat3(u, v, normal_));
  }

  const dvec3& normal() const { return normal_; }
  dvec3 of(const dvec3& point) const {
    const dvec3 along = toEdges_ * (point - start_);
    return {1 - along.x - along.y, along.x, along.y};
  }

 private:
  dvec3 start_;
  dvec3 normal_;
  dmat3 toEdges_;
};

/// Builds the mesh of a shape from its remnants, which are in the order of their faces.
class CutMesh {
 public:
  Mesh build(const Shape& shape, std::span<const Remnant> remnants) {
    mesh_.origin = shape.solid->vertices.origin;
    size_t first = 0;
    for (const Operand& operand : operandsOf(shape)) {
      const Solid& solid = *operand.solid;
      const bool isBare = operand.operation == Operation::Negative;
      const std::vector<uint32_t> facets = addVertices(solid, positionsIn(*shape.solid, operand), isBare);
      for (; !remnants.empty() && remnants[0].face - first < solid.faces.size();
           remnants = remnants.subspan(1)) {
        const Solid::Face& face = solid.faces[remnants[0].face - first];
        const CornerShares remnant(remnants[0].corners);
        for (size_t i = face.firstFacet; i < face.firstFacet + face.facetCount; ++i) {
          primitives_.useMaterial(isBare ? shape.solid->material : solid.facetMaterials[i]);
          addOverlap(remnants[0].corners, remnant, &facets[3 * i], face.facetCount == 1);
        }
      }
      first += solid.faces.size();
    }
    if (primitives_.isEmpty()) return {};
    primitives_.finish(mesh_);
    return std::move(mesh_);
  }

 private:
  /// Returns the solid's facets. The normals are found before the cut, so that no face bends towards a hole.
  std::vector<uint32_t> addVertices(const Solid& solid, std::vector<vec3> positions, bool isBare) {
    constexpr double creaseDegrees = 40;
    Mesh whole = isBare ? Mesh() : solid.vertices;
    whole.positions = std::move(positions);
    whole.primitives.emplace_back().indices = solid.facets;
    const PositionRemap remap = remapPositions(whole);
    fillMissingNormals(whole, remap, measureAdjacency(whole, remap, creaseDegrees), creaseDegrees);
    const size_t start = mesh_.positions.size();
    mesh_.appendVertices(whole, 1);
    for (uint32_t& vertex : whole.primitives[0].indices) vertex += static_cast<uint32_t>(start);
    return std::move(whole.primitives[0].indices);
  }

  /// Adds what a remnant and a facet of its face have in common.
  void addOverlap(const CornerPoints& corners, const CornerShares& remnant, const uint32_t* facet,
                  bool isWholeFace) {
    const CornerPoints own = {mesh_.positions[facet[0]], mesh_.positions[facet[1]],
                              mesh_.positions[facet[2]]};
    polygon_.assign((isWholeFace ? corners : own).begin(), (isWholeFace ? corners : own).end());
    for (int side = 0; side < 3 && !isWholeFace; ++side) {
      clipPolygon(polygon_, [&](const dvec3& point) {
        const double share = remnant.of(point)[side];
        return std::abs(share) < 1e-5 ? 0 : share;  // Or rounding would shave slivers off the paint.
      });
    }
    if (polygon_.size() < 3) return;
    const CornerShares shares(own);
    const bool isTurned = glm::dot(shares.normal(), remnant.normal()) < 0;
    if (isTurned && !isWholeFace) std::reverse(polygon_.begin(), polygon_.end());
    vertices_.clear();
    for (const dvec3& point : polygon_) {
      const auto corner = std::find(own.begin(), own.end(), vec3(point)) - own.begin();
      vertices_.push_back(corner < 3 && !isTurned ? facet[corner]
                                                  : addVertex(point, facet, shares.of(point), isTurned));
    }
    for (size_t i = 2; i < vertices_.size(); ++i)
      primitives_.addPolygon(std::array{vertices_[0], vertices_[i - 1], vertices_[i]});
  }

  uint32_t addVertex(const vec3& position, const uint32_t* facet, const vec3& shares, bool isTurned) {
    vec3 weights = isFinite(shares) ? glm::clamp(shares, 0.0F, 1.0F) : vec3(1);
    weights /= weights.x + weights.y + weights.z;
    mesh_.forEachAttribute([&](auto& values) {
      if (!values.empty())
        values.push_back(values[facet[0]] * weights.x + values[facet[1]] * weights.y +
                         values[facet[2]] * weights.z);
    });
    mesh_.positions.back() = position;
    if (isTurned) mesh_.normals.back() *= -1;
    return static_cast<uint32_t>(mesh_.positions.size() - 1);
  }

  Mesh mesh_;
  PrimitiveBuilder primitives_;
  std::vector<dvec3> polygon_;
  std::vector<uint32_t> vertices_;
};

}  // namespace

bool Operand::mayChange(const Solid& other) const {
  if (other.faces.empty() || solid->faces.empty()) return false;
  const dmat4 toOther = toPositionsOf(other, *this);
  return operation == Operation::Intersection || (other.reachesInto(solid->bounds, toOther) &&
                                                  solid->reachesInto(other.bounds, glm::inverse(toOther)));
}

std::vector<Mesh> meshesOf(std::span<const Shape> shapes, const ModelSource& source) {
  std::string request;
  for (const Shape& shape : shapes) {
    if (!shape.cuts.empty()) packShape(shape, source, request);
  }
  std::string answer;
  std::string cause = "a part or a volume that cuts it is not manifold; repair its mesh in the slicer";
  try {
    if (!request.empty()) answer = runConverter(converterNamed("csg"), source, request);
  } catch (const MissingConverter& error) {
    cause = replaced(error.what(), source.path.string() + ": ", "");
  }
  std::string_view rest = answer;
  std::vector<Mesh> meshes;
  std::vector<std::string> uncut;
  for (const Shape& shape : shapes) {
    const std::optional<std::vector<Remnant>> remnants =
        shape.cuts.empty() ? std::nullopt : takeRemnants(rest);
    meshes.push_back(remnants ? CutMesh().build(shape, *remnants) : shape.solid->drawn());
    if (!remnants && !shape.cuts.empty() && (uncut.empty() || uncut.back() != shape.name))
      uncut.push_back(shape.name);
  }
  if (!uncut.empty())
    source.log().lose(source.at(), "{} {} drawn uncut, because {}",
                      uncut.size() == 1 ? "the object" : "the objects",
                      quotedList(uncut, 3) + (uncut.size() == 1 ? " is" : " are"), cause);
  return meshes;
}

}  // namespace headlight::three_mf
