#include "core/formats/gltf/meshes.h"

#include <numeric>

#include "core/formats/gltf/accessors.h"
#include "core/image/color.h"

namespace headlight::gltf {
namespace {

bool isDraco(const Json& primitive) {
  return member(primitive, "extensions").contains("KHR_draco_mesh_compression");
}

/// One primitive's attributes, each checked to be as long as POSITION.
class Attributes {
 public:
  Attributes(File& file, const Json& primitive) : file_(file), primitive_(primitive) {
    if (isDraco(primitive)) data_ = decodeDraco(file, primitive);
  }

  std::optional<std::vector<uint32_t>> takeIndices() { return std::exchange(data_.indices, std::nullopt); }

  /// With the morph targets added. Empty if there is no such attribute.
  Floats take(const std::string& name, const std::vector<double>& morphWeights = {}) {
    const Json& accessor = member(member(primitive_, "attributes"), name.c_str());
    const auto decoded = data_.attributes.find(name);
    if (accessor.is_null() && decoded == data_.attributes.end()) return {};
    Floats floats =
        decoded != data_.attributes.end() ? std::move(decoded->second) : readFloats(file_, accessor);
    checkCount(floats, name);
    const Json& targets = member(primitive_, "targets");
    for (size_t target = 0; target < std::min(targets.size(), morphWeights.size()); ++target) {
      const Json& offsetAccessor = member(targets.at(target), name.c_str());
      if (morphWeights[target] == 0 || offsetAccessor.is_null()) continue;
      const Floats offsets = readFloats(file_, offsetAccessor);
      checkCount(offsets, name);
      for (size_t i = 0; i < offsets.values.size() && offsets.width <= floats.width; ++i) {
        floats.values[i / offsets.width * floats.width + i % offsets.width] +=
            static_cast<float>(offsets.values[i] * morphWeights[target]);
      }
    }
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

/// What a skin's joints do to a vertex.
enum class Skinning : uint8_t { Plain, Mirrored, Collapsed };

std::vector<dmat4> blendJoints(size_t count, Attributes& attributes, const std::vector<dmat4>& joints) {
  std::vector<dmat4> blends(count, dmat4(0));
  for (int set = 0;; ++set) {
    const auto indices = attributes.take(fmt::format("JOINTS_{}", set)).as<vec4>();
    const auto weights = attributes.take(fmt::format("WEIGHTS_{}", set)).as<vec4>();
    if (indices.empty() || weights.empty()) break;
    for (size_t i = 0; i < blends.size() * 4; ++i) {
      const double joint = indices[i / 4][static_cast<int>(i % 4)];
      const double weight = weights[i / 4][static_cast<int>(i % 4)];
      if (weight == 0) continue;
      if (!(joint >= 0 && joint < static_cast<double>(joints.size())))
        throw Malformed("joint {} is out of range: the skin has {}", joint, joints.size());
      blends[i / 4] += joints[static_cast<size_t>(joint)] * weight;
    }
  }
  return blends;
}

std::vector<Skinning> applySkin(Mesh& mesh, Attributes& attributes, const std::vector<dmat4>& joints) {
  const std::vector<dmat4> blends = blendJoints(mesh.positions.size(), attributes, joints);
  std::vector<dvec3> posed(blends.size());
  std::vector<Skinning> skinning(blends.size());
  for (size_t i = 0; i < blends.size(); ++i) {
    const double totalWeight = blends[i][3][3];
    const dmat4 blend = totalWeight > 0 ? blends[i] / totalWeight : dmat4(1);
    posed[i] = transformPoint(blend, mesh.positions[i]);
    const bool isMirrored = glm::determinant(blend) < 0;
    if (isMirrored) skinning[i] = Skinning::Mirrored;
    if (dmat3(blend) == dmat3(0)) skinning[i] = Skinning::Collapsed;
    if (!mesh.normals.empty()) mesh.normals[i] = normalMatrix(dmat3(blend)) * dvec3(mesh.normals[i]);
    if (!mesh.tangents.empty())
      mesh.tangents[i] =
          vec4(dmat3(blend) * dvec3(mesh.tangents[i]), isMirrored ? -mesh.tangents[i].w : mesh.tangents[i].w);
  }
  mesh.setPositions(posed);
  return skinning;
}

/// Does for a skinned part what is done for an instance: turns mirrored faces, and drops collapsed ones.
void followSkin(Part& part, const std::vector<Skinning>& skinning) {
  const auto size = static_cast<ptrdiff_t>(part.primitive);
  auto kept = part.indices.begin();
  for (auto corners = kept; corners != part.indices.end(); corners += size) {
    const auto count = [&](Skinning kind) {
      return std::count_if(corners, corners + size,
                           [&](uint32_t vertex) { return skinning[vertex] == kind; });
    };
    if (count(Skinning::Collapsed) == size) continue;
    if (size == 3 && count(Skinning::Mirrored) >= 2) std::swap(corners[1], corners[2]);
    for (ptrdiff_t i = 0; i < size; ++i) *kept++ = corners[i];
  }
  part.indices.erase(kept, part.indices.end());
}

Mesh readVertices(Attributes& attributes, const Pose& pose) {
  Mesh mesh;
  mesh.positions = attributes.take("POSITION", pose.morphWeights).as<vec3>();
  mesh.normals = attributes.take("NORMAL", pose.morphWeights).as<vec3>();
  if (!mesh.normals.empty()) mesh.tangents = attributes.take("TANGENT", pose.morphWeights).as(vec4(1));
  mesh.uvs = attributes.take("TEXCOORD_0", pose.morphWeights).as<vec2>();
  mesh.secondUvs = attributes.take("TEXCOORD_1", pose.morphWeights).as<vec2>();
  if (mesh.uvs.empty()) mesh.uvs = mesh.secondUvs;
  for (std::vector<vec2>* set : {&mesh.uvs, &mesh.secondUvs}) {
    for (vec2& uv : *set) uv.y = 1 - uv.y;  // glTF's v runs down.
  }
  mesh.colors = attributes.take("COLOR_0", pose.morphWeights).as(vec4(1));
  // Some exporters write bytes and forget to mark them as normalised.
  const bool isBytes = std::any_of(mesh.colors.begin(), mesh.colors.end(),
                                   [](const vec4& color) { return largest(color) > 32; });
  for (vec4& color : mesh.colors)
    color = vec4(linearToSrgb(vec3(color) / (isBytes ? 255.0F : 1.0F)),
                 color.a > 1 && isBytes ? color.a / 255 : color.a);
  return mesh;
}

Part assemble(size_t mode, std::vector<uint32_t> corners) {
  enum Mode { Points, Lines, LineLoop, LineStrip, Triangles, TriangleStrip, TriangleFan };
  if (mode > TriangleFan) throw Malformed("{} is not a primitive mode", mode);
  Part part{.primitive = mode == Points     ? Primitive::Points
                         : mode < Triangles ? Primitive::Lines
                                            : Primitive::Triangles};
  std::vector<uint32_t>& out = part.indices;
  if (mode == Points || mode == Lines || mode == Triangles) {
    out = std::move(corners);
    out.resize(part.count() * static_cast<size_t>(part.primitive));
    return part;
  }
  if (mode == LineLoop && corners.size() > 1) corners.push_back(corners[0]);
  for (size_t i = 1; i < corners.size(); ++i) {
    if (part.primitive == Primitive::Lines) out.insert(out.end(), {corners[i - 1], corners[i]});
    if (mode == TriangleFan && i > 1) out.insert(out.end(), {corners[0], corners[i - 1], corners[i]});
    if (mode == TriangleStrip && i > 1)
      out.insert(out.end(), {corners[i - 2 + i % 2], corners[i - 1 - i % 2], corners[i]});
  }
  return part;
}

Part readPart(File& file, const Json& primitive, std::optional<std::vector<uint32_t>> decoded,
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
  Part part = assemble(mode, std::move(corners));
  if (primitive.contains("material")) {
    file.item("materials", primitive.at("material"));
    part.material = static_cast<uint32_t>(whole(primitive.at("material")) + 1);
  }
  return part;
}

}  // namespace

std::vector<Mesh> readMeshes(File& file, const Json& mesh, const Pose& pose) {
  std::vector<Mesh> meshes;
  const Json* previous = nullptr;
  std::vector<Skinning> skinning;
  for (const Json& primitive : member(mesh, "primitives")) {
    if (!member(primitive, "attributes").contains("POSITION")) continue;
    Attributes attributes(file, primitive);
    // Primitives often differ only in their indices and material, and then share their vertices.
    const auto isShared = [&](const char* key) { return member(primitive, key) == member(*previous, key); };
    if (previous == nullptr || isDraco(primitive) || !isShared("attributes") || !isShared("targets")) {
      meshes.push_back(readVertices(attributes, pose));
      if (!pose.joints.empty()) skinning = applySkin(meshes.back(), attributes, pose.joints);
    }
    meshes.back().parts.push_back(
        readPart(file, primitive, attributes.takeIndices(), meshes.back().positions.size()));
    if (!pose.joints.empty()) followSkin(meshes.back().parts.back(), skinning);
    previous = &primitive;
  }
  return meshes;
}

}  // namespace headlight::gltf
