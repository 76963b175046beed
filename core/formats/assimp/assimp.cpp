#include "core/formats/assimp/assimp.h"

#include <fcntl.h>
#include <sys/socket.h>

#include <nlohmann/json.hpp>
#include <unordered_map>

#include "core/base/system/child_process.h"
#include "core/base/text/strings.h"
#include "core/formats/assimp/collada_clips.h"
#include "core/formats/assimp/collada_effects.h"
#include "core/formats/formats.h"
#include "core/formats/material_rules.h"
#include "core/formats/vertex_colors.h"
#include "core/mesh/primitive_builder.h"
#include "core/mesh/weld.h"

namespace headlight {
namespace {

using Received = nlohmann::json;

Received runChild(const ModelSource& source, const char* kind) {
  auto [ours, theirs] = makeChannel();
  const Descriptor null(open("/dev/null", O_RDWR | O_CLOEXEC));
  ChildProcess child("/proc/self/exe", {std::string(assimpChildFlag), kind, source.path.string()},
                     {theirs.get(), theirs.get(), null.get()});
  theirs = Descriptor();
  writeAll(ours.get(), source.bytes);  // If that fails, the child has ended, which is told below.
  shutdown(ours.get(), SHUT_WR);
  const std::string bytes = readAll(ours.get());
  const std::string ending = child.wait();
  Received tree = Received::from_cbor(bytes, true, false);
  if (!ending.empty() || !tree.is_object()) {
    throw InputError(
        source.at(),
        "Assimp could not finish reading it ({}), so it is probably damaged; export or copy it again",
        ending);
  }
  if (tree.contains("missing")) {
    throw MachineError("{} needs {}, which is missing; install Assimp ('apt-get install {}')",
                       source.path.string(), tree["missing"].get<std::string>(), ASSIMP_PACKAGE);
  }
  if (tree.contains("refusal")) throw InputError(tree["refusal"].get<std::string>());
  if (tree.contains("error")) {
    throw InputError(source.at(), "it cannot be read ({}); export or copy it again, best as glTF",
                     quote(trimmed(tree["error"].get<std::string>())));
  }
  return tree;
}

template <typename Value>
std::vector<Value> unpackedArray(const Received& binary) {
  const std::vector<uint8_t>& bytes = binary.get_binary();
  std::vector<Value> values(bytes.size() / sizeof(Value));
  std::copy_n(bytes.begin(), values.size() * sizeof(Value), reinterpret_cast<uint8_t*>(values.data()));
  return values;
}

std::string_view bytesIn(const Received& binary) {
  return {reinterpret_cast<const char*>(binary.get_binary().data()), binary.get_binary().size()};
}

/// Calls `visit` with the corners of each face. Throws InputError.
template <typename Visit>
void forEachFace(const Received& mesh, size_t vertexCount, const ModelSource& source, const Visit& visit) {
  std::vector<uint32_t> faces = unpackedArray<uint32_t>(mesh.at("faces"));
  for (size_t at = 0; at < faces.size(); at += 1 + faces[at]) {
    const std::span<uint32_t> corners = std::span(faces).subspan(at + 1, faces[at]);
    for (const uint32_t corner : corners) {
      if (corner >= vertexCount) throw badVertexIndex(source.at(), corner, vertexCount);
    }
    visit(corners);
  }
}

/// SketchUp writes the two sides of a face in two meshes. They are only known for twins within one.
bool shareFaces(const std::vector<const Received*>& meshes, const ModelSource& source) {
  std::unordered_map<uint64_t, const Received*> owners;
  bool isShared = false;
  for (const Received* mesh : meshes) {
    const std::vector<vec3> positions = unpackedArray<vec3>(mesh->at("positions"));
    forEachFace(*mesh, positions.size(), source, [&](std::span<const uint32_t> corners) {
      uint64_t hash = 0;
      for (const uint32_t corner : corners) hash += hashPosition(positions[corner]);
      isShared = isShared || (corners.size() > 2 && owners.try_emplace(hash, mesh).first->second != mesh);
    });
  }
  return isShared;
}

Mesh receiveMesh(const std::vector<const Received*>& pieces, std::vector<Material>& materials,
                 const ModelSource& source) {
  Mesh mesh;
  PrimitiveBuilder primitives;
  for (const Received* piece : pieces) {
    const size_t first = mesh.positions.size();
    mesh.appendVertices({.positions = unpackedArray<vec3>(piece->at("positions")),
                         .normals = unpackedArray<vec3>(piece->at("normals")),
                         .uvs = unpackedArray<vec2>(piece->at("uvs")),
                         .secondUvs = unpackedArray<vec2>(piece->at("secondUvs")),
                         .colors = unpackedArray<vec4>(piece->at("colors"))},
                        -1);
    primitives.useMaterial(
        static_cast<uint32_t>(std::min(piece->at("material").get<size_t>(), materials.size() - 1)));
    forEachFace(*piece, mesh.positions.size() - first, source, [&](std::span<uint32_t> corners) {
      for (uint32_t& corner : corners) corner += static_cast<uint32_t>(first);
      primitives.addPolygon(corners);
    });
  }
  normalizeColorRange(mesh.colors);
  primitives.finish(mesh);
  if (!mesh.colors.empty()) yieldToVertexColors(mesh, materials);
  return mesh;
}

Texture receiveTexture(const Received& tree, const ModelSource& source) {
  if (tree.is_null()) return {};
  Texture texture = source.assets.texture(source.folder(), bytesIn(tree.at("path")), source.at());
  const auto moved = tree.at("transform").get<std::vector<float>>();
  if (moved[2] != 0 && moved[3] != 0)
    texture.uvTransform = mat3(moved[2], 0, 0, 0, moved[3], 0, moved[0], moved[1], 1);
  return texture;
}

Material receive3dsMaterial(const Received& tree, const ModelSource& source) {
  const auto value = [&](const char* name) -> std::optional<vec3> {
    if (!tree.contains(name)) return std::nullopt;
    const auto values = tree.at(name).get<std::vector<float>>();
    const vec3 color(values[0], values[values.size() / 2], values.back());
    return isFinite(color) ? std::optional(color) : std::nullopt;
  };
  Material material;
  material.setMap("diffuse", receiveTexture(tree.at("colorMap"), source));
  setBumpMap(material, receiveTexture(tree.at("bumpMap"), source), 1);
  setOpacityMap(material, receiveTexture(tree.at("opacityMap"), source));
  material.setMap("specular", receiveTexture(tree.at("specularMap"), source));
  material.setMap("emissive", receiveTexture(tree.at("emissiveMap"), source));
  // A texture replaces the colour, which is often left at some grey.
  if (tree.at("colorMap").is_null()) material.set("diffuse", value("diffuse"));
  material.set("emissive", material.map("emissive") ? vec3(1) : value("emissive").value_or(vec3(0)));
  material.set("specular", value("specular"));
  material.set("shininess", value("shininess"));
  material.set("opacity", opaqueIfInvisible(value("opacity").value_or(vec3(1)).x, source));
  if (material.map("opacity")) settleColorAlpha(material, source.assets);
  return material;
}

/// Assimp passes over B-reps, splines and morph targets without a word.
void warnOfUndrawnGeometry(const XmlFile& file, Log& log) {
  const pugi::xml_node root = file.document().document_element();
  if (const pugi::xml_node shape =
          root.select_node("library_geometries/geometry/*[self::brep or self::spline]").node())
    log.lose(file.at(shape), "<{}> is left out; convert it to a mesh on export", shape.name());
  for (const pugi::xpath_node& morph : root.select_nodes("library_controllers/controller/morph")) {
    const pugi::xml_node weights = morph.node().select_node("source/float_array").node();
    if (std::ranges::any_of(file.numbers(weights, weights.child_value()),
                            [](double weight) { return weight != 0; }))
      return log.lose(file.at(morph.node()), "morph targets are left out; export it as glTF or FBX");
  }
}

class SceneReceiver {
 public:
  SceneReceiver(Received tree, const ModelSource& source) : tree_(std::move(tree)), source_(source) {}

  /// The nodes are known once receive() has run.
  const ColladaNodes& nodesByName() const { return nodesByName_; }

  Model receive(std::vector<Material> materials) {
    for (const Received& note : tree_["notes"]) source_.log().note({}, "{}", note.get<std::string>());
    model_.materials = std::move(materials);
    model_.materials.emplace_back();
    for (const Received& received : tree_["nodes"]) {
      const auto parent =
          model_.nodes.empty() ? std::nullopt : std::optional(received.at("parent").get<size_t>());
      const size_t node =
          model_.addNode(parent, unpackedArray<dmat4>(received.at("transform"))[0], source_.at());
      // Assimp puts the file's up axis and its unit into the root.
      if (const dmat4 own = std::get<dmat4>(model_.nodes[node].transform);
          !parent && glm::determinant(own) != 0)
        model_.fromFileAxes = own;
      nodesByName_.emplace(model_.nodes[node].name = bytesIn(received.at("name")), node);
    }
    for (size_t node = 0; node < tree_["nodes"].size(); ++node) {
      std::vector<const Received*> rigid;
      for (const unsigned index : unpackedArray<unsigned>(tree_["nodes"][node].at("meshes"))) {
        const Received& mesh = tree_["meshes"].at(index);
        if (mesh.at("bones").empty()) rigid.push_back(&mesh);
        if (!mesh.at("bones").empty()) addSkinned(mesh, node);
      }
      model_.nodes[node].meshes = rigidMeshes(rigid);
    }
    return std::move(model_);
  }

 private:
  const std::vector<size_t>& rigidMeshes(const std::vector<const Received*>& pieces) {
    const auto [entry, isNew] = known_.try_emplace(pieces);
    if (!isNew || pieces.empty()) return entry->second;
    if (pieces.size() == 1 || shareFaces(pieces, source_))
      return entry->second = {model_.addMesh(receiveMesh(pieces, model_.materials, source_))};
    for (const Received* piece : pieces) entry->second.push_back(rigidMeshes({piece})[0]);
    return entry->second;
  }

  /// Joint 0 is the mesh's own node, for the vertices whose joints are not in the scene.
  void addSkinned(const Received& received, size_t owner) {
    struct Weight {
      uint32_t vertex;
      float weight;
    };
    ModelMesh& mesh = model_.meshes[model_.addMesh(receiveMesh({&received}, model_.materials, source_))];
    const size_t vertexCount = mesh.mesh->positions.size();
    Skin skin{{{owner}}};
    std::vector<Influence> influences;
    for (const Received& bone : received.at("bones")) {
      const auto [joint, end] = nodesByName_.equal_range(std::string(bytesIn(bone.at("name"))));
      if (joint == end || skin.joints.size() > UINT16_MAX) continue;
      for (const auto& [vertex, weight] : unpackedArray<Weight>(bone.at("weights"))) {
        if (vertex < vertexCount)
          influences.push_back({vertex, static_cast<uint16_t>(skin.joints.size()), weight});
      }
      skin.joints.push_back({joint->second, unpackedArray<dmat4>(bone.at("inverseBind"))[0]});
    }
    mesh.jointWeights = packInfluences(std::move(influences), vertexCount, 0);
    mesh.isRigid = false;
    ModelNode& node = model_.nodes[model_.addNode(owner, dmat4(1), source_.at())];
    node.name = model_.nodes[owner].name;
    node.meshes = {model_.meshes.size() - 1};
    node.skin = model_.skins.size();
    model_.skins.push_back(std::move(skin));
  }

  Received tree_;
  const ModelSource& source_;
  Model model_;
  ColladaNodes nodesByName_;
  std::map<std::vector<const Received*>, std::vector<size_t>> known_;
};

}  // namespace

Model readCollada(const ModelSource& source) {
  Received tree = runChild(source, "dae");
  const XmlFile file(source.bytes, source.path.string());
  // A material that no mesh has is not read, so that its faults are not told.
  std::vector<std::string> ids(tree["materials"].size());
  for (const Received& mesh : tree["meshes"]) {
    if (const auto index = mesh.at("material").get<size_t>(); index < ids.size())
      ids[index] = bytesIn(tree["materials"][index].at("name"));
  }
  SceneReceiver receiver(std::move(tree), source);
  Model model = receiver.receive(readColladaMaterials(file, ids, source));
  warnOfUndrawnGeometry(file, source.log());
  addColladaClips(model, receiver.nodesByName(), file, source);
  return model;
}

Model read3ds(const ModelSource& source) {
  Received tree = runChild(source, "3ds");
  std::vector<Material> materials;
  for (const Received& material : tree["materials"])
    materials.push_back(receive3dsMaterial(material, source));
  return SceneReceiver(std::move(tree), source).receive(std::move(materials));
}

}  // namespace headlight
