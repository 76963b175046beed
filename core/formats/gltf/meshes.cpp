#include "core/formats/gltf/meshes.h"

#include <numeric>

#include "core/formats/gltf/accessors.h"
#include "core/formats/gltf/uv_sets.h"
#include "core/image/color.h"
#include "core/mesh/polygons/triangulate.h"

namespace headlight::gltf {
namespace {

bool isDraco(const Json& primitive) {
  return member(primitive, "extensions").contains("KHR_draco_mesh_compression");
}

/// The index of a primitive's material in a variant, or else its usual one. It is null if it has none.
const Json& materialIn(const Json& primitive, std::optional<size_t> variant) {
  for (const Json& mapping : member(extensionOf(primitive, "KHR_materials_variants"), "mappings")) {
    for (const Json& index : member(mapping, "variants")) {
      if (variant && whole(index) == *variant) return mapping.at("material");
    }
  }
  return member(primitive, "material");
}

/// One primitive's attributes, each checked to be as long as POSITION.
class Attributes {
 public:
  Attributes(File& file, const Json& primitive) : file_(file), primitive_(primitive) {
    if (isDraco(primitive)) data_ = decodeDraco(file, primitive);
  }

  std::optional<std::vector<uint32_t>> takeIndices() { return std::exchange(data_.indices, std::nullopt); }

  /// Gives no values if there is no such attribute.
  Floats take(const std::string& name) {
    const auto decoded = data_.attributes.find(name);
    if (decoded == data_.attributes.end()) return read(member(primitive_, "attributes"), name);
    checkCount(decoded->second, name);
    return std::move(decoded->second);
  }

  /// `accessors` are the primitive's own, or those of a morph target.
  Floats read(const Json& accessors, const std::string& name) {
    const Json& accessor = member(accessors, name.c_str());
    if (accessor.is_null()) return {};
    Floats floats = readFloats(file_, accessor);
    checkCount(floats, name);
    return floats;
  }

 private:
  void checkCount(const Floats& floats, const std::string& name) {
    if (!count_) count_ = floats.count();
    if (floats.count() != *count_)
      throw Malformed("{} has {} elements, and POSITION has {}", name, floats.count(), *count_);
  }

  File& file_;
  const Json& primitive_;
  PrimitiveData data_;
  std::optional<size_t> count_;
};

std::vector<JointWeights> readJointWeights(Attributes& attributes, size_t jointCount) {
  std::vector<JointWeights> sets;
  while (true) {
    const auto indices = attributes.take(fmt::format("JOINTS_{}", sets.size())).as<vec4>();
    auto weights = attributes.take(fmt::format("WEIGHTS_{}", sets.size())).as<vec4>();
    if (indices.empty() || weights.empty()) return sets;
    JointWeights& set = sets.emplace_back();
    set.weights = std::move(weights);
    set.joints.assign(indices.size(), glm::u16vec4(0));
    for (size_t i = 0; i < indices.size() * 4; ++i) {
      const auto slot = static_cast<int>(i % 4);
      if (set.weights[i / 4][slot] == 0) continue;
      const double joint = indices[i / 4][slot];
      if (!(joint >= 0 && joint < static_cast<double>(jointCount) && joint <= UINT16_MAX))
        throw Malformed("joint {} is out of range: the skin has {}", joint, jointCount);
      set.joints[i / 4][slot] = static_cast<uint16_t>(joint);
    }
  }
}

/// The attributes that become a mesh's first and second UV set.
using UvNames = std::array<std::string, 2>;

UvNames uvNamesOf(const Json& primitive, const Json& material) {
  const auto [first, second] = uvSetsOf(material);
  UvNames names = {fmt::format("TEXCOORD_{}", first),
                   second != first ? fmt::format("TEXCOORD_{}", second) : ""};
  // Where the first is missing, any set is better than none.
  for (const std::string& standIn : {names[1], std::string("TEXCOORD_0")}) {
    if (!member(primitive, "attributes").contains(names[0]) && !isDraco(primitive)) names[0] = standIn;
  }
  return names;
}

Mesh readMorphTarget(Attributes& attributes, const Json& target, const UvNames& uvNames) {
  Mesh offsets;
  offsets.positions = attributes.read(target, "POSITION").as<vec3>();
  offsets.normals = attributes.read(target, "NORMAL").as<vec3>();
  offsets.tangents = attributes.read(target, "TANGENT").as<vec4>();
  offsets.uvs = attributes.read(target, uvNames[0]).as<vec2>();
  offsets.secondUvs = attributes.read(target, uvNames[1]).as<vec2>();
  offsets.colors = attributes.read(target, "COLOR_0").as<vec4>();
  for (std::vector<vec2>* set : {&offsets.uvs, &offsets.secondUvs}) {
    for (vec2& uv : *set) uv.y = -uv.y;
  }
  return offsets;
}

Mesh readVertices(Attributes& attributes, const UvNames& uvNames) {
  Mesh mesh;
  mesh.positions = attributes.take("POSITION").as<vec3>();
  mesh.normals = attributes.take("NORMAL").as<vec3>();
  if (!mesh.normals.empty()) mesh.tangents = attributes.take("TANGENT").as(vec4(1));
  mesh.uvs = attributes.take(uvNames[0]).as<vec2>();
  mesh.secondUvs = attributes.take(uvNames[1]).as<vec2>();
  if (mesh.uvs.empty()) mesh.uvs = mesh.secondUvs;
  for (std::vector<vec2>* set : {&mesh.uvs, &mesh.secondUvs}) {
    for (vec2& uv : *set) uv.y = 1 - uv.y;  // glTF's v runs down.
  }
  mesh.colors = attributes.take("COLOR_0").as(vec4(1));
  // Some exporters write bytes and forget to mark them as normalised.
  const bool isBytes = std::any_of(mesh.colors.begin(), mesh.colors.end(),
                                   [](const vec4& color) { return largest(color) > 32; });
  for (vec4& color : mesh.colors)
    color = vec4(linearToSrgb(vec3(color) / (isBytes ? 255.0F : 1.0F)),
                 color.a > 1 && isBytes ? color.a / 255 : color.a);
  return mesh;
}

ModelMesh readDeformable(Attributes& attributes, const Json& primitive, const MeshUse& use,
                         const UvNames& uvNames) {
  ModelMesh result{.mesh = std::make_shared<Mesh>(readVertices(attributes, uvNames))};
  const Json& targets = member(primitive, "targets");
  for (const size_t target : use.morphTargets) {
    if (target >= targets.size()) break;
    result.morphTargets.resize(target + 1);
    result.morphTargets[target] = readMorphTarget(attributes, targets.at(target), uvNames);
  }
  if (use.jointCount) result.jointWeights = readJointWeights(attributes, *use.jointCount);
  result.isRigid = result.morphTargets.empty() && !use.jointCount;
  return result;
}

Primitive assemble(size_t mode, std::vector<uint32_t> corners) {
  enum Mode { Points, Lines, LineLoop, LineStrip, Triangles, TriangleStrip, TriangleFan };
  if (mode > TriangleFan) throw Malformed("{} is not a primitive mode", mode);
  Primitive made{.topology = mode == Points     ? Topology::Points
                             : mode < Triangles ? Topology::Lines
                                                : Topology::Triangles};
  std::vector<uint32_t>& out = made.indices;
  if (mode == Points || mode == Lines || mode == Triangles) {
    out = std::move(corners);
    out.resize(made.count() * static_cast<size_t>(made.topology));
    return made;
  }
  if (mode == LineLoop && corners.size() > 1) corners.push_back(corners[0]);
  for (size_t i = 1; i < corners.size(); ++i) {
    if (made.topology == Topology::Lines) out.insert(out.end(), {corners[i - 1], corners[i]});
    if (mode == TriangleFan && i > 1) out.insert(out.end(), {corners[0], corners[i - 1], corners[i]});
    if (mode == TriangleStrip && i > 1)
      out.insert(out.end(), {corners[i - 2 + i % 2], corners[i - 1 - i % 2], corners[i]});
  }
  return made;
}

Primitive readPrimitive(File& file, const Json& primitive, std::optional<std::vector<uint32_t>> decoded,
                        size_t vertexCount) {
  constexpr size_t triangles = 4;
  const size_t mode = decoded ? triangles : whole(primitive, "mode", triangles);
  std::vector<uint32_t> corners;
  if (decoded || primitive.contains("indices")) {
    corners = decoded ? std::move(*decoded) : readIndices(file, primitive.at("indices"));
  } else {
    corners.resize(vertexCount);
    std::iota(corners.begin(), corners.end(), 0U);
  }
  for (const uint32_t corner : corners) {
    if (corner >= vertexCount)
      throw Malformed("vertex index {} is out of range: the primitive has {}", corner, vertexCount);
  }
  return assemble(mode, std::move(corners));
}

/// A converter writes each polygon as a fan, which is wrong for a concave one, and lists their corner counts.
void retriangulateFans(Primitive& made, const std::vector<uint32_t>& cornerCounts, const Mesh& mesh) {
  std::span<uint32_t> fans = made.indices;
  std::vector<uint32_t> polygon;
  for (const size_t count : cornerCounts) {
    if (count < 3 || (count - 2) * 3 > fans.size()) throw Malformed("its polygons do not fit its triangles");
    polygon.assign({fans[0], fans[1]});
    for (size_t i = 0; i < count - 2; ++i) polygon.push_back(fans[i * 3 + 2]);
    if (count > 3) triangulate(mesh.positions, polygon, fans.data());
    fans = fans.subspan((count - 2) * 3);
  }
}

}  // namespace

std::vector<ModelMesh> readMeshes(File& file, const Json& mesh, const MeshUse& use,
                                  std::optional<size_t> variant) {
  std::vector<ModelMesh> meshes;
  const Json* previous = nullptr;
  UvNames previousUvNames;
  for (const Json& primitive : member(mesh, "primitives")) {
    if (!member(primitive, "attributes").contains("POSITION")) continue;
    Attributes attributes(file, primitive);
    const Json& material = materialIn(primitive, variant);
    const UvNames uvNames =
        uvNamesOf(primitive, material.is_null() ? material : file.item("materials", material));
    // Primitives often differ only in their indices and material, and then share their vertices.
    const auto isShared = [&](const char* key) { return member(primitive, key) == member(*previous, key); };
    if (std::exchange(previousUvNames, uvNames) != uvNames || previous == nullptr || isDraco(primitive) ||
        !isShared("attributes") || !isShared("targets")) {
      meshes.push_back(readDeformable(attributes, primitive, use, uvNames));
    }
    Mesh& shared = *meshes.back().mesh;
    shared.primitives.push_back(
        readPrimitive(file, primitive, attributes.takeIndices(), shared.positions.size()));
    if (!material.is_null()) shared.primitives.back().material = static_cast<uint32_t>(whole(material) + 1);
    if (const Json& counts = member(member(primitive, "extras"), "cornerCounts");
        file.source().isConverted && !counts.is_null())
      retriangulateFans(shared.primitives.back(), readIndices(file, counts), shared);
    previous = &primitive;
  }
  return meshes;
}

}  // namespace headlight::gltf
