#include "core/formats/assimp/assimp.h"

#include <fcntl.h>

#include <nlohmann/json.hpp>

#include "core/base/system/child_process.h"
#include "core/base/text/strings.h"
#include "core/formats/formats.h"
#include "core/formats/vertex_colors.h"
#include "core/mesh/part_builder.h"

namespace headlight {
namespace {

using Received = nlohmann::json;

Received runChild(const ModelSource& source) {
  auto [ours, theirs] = makeChannel();
  const Descriptor null(open("/dev/null", O_RDWR | O_CLOEXEC));
  ChildProcess child("/proc/self/exe", {std::string(assimpChildFlag), source.path.string()},
                     {null.get(), theirs.get(), null.get()});
  theirs = Descriptor();
  std::string bytes;
  while (readSome(ours.get(), bytes)) {
  }
  const std::string ending = child.wait();
  Received tree = Received::from_cbor(bytes, true, false);
  if (!ending.empty() || !tree.is_object()) {
    throw InputError(
        source.at(),
        "Assimp could not finish reading it ({}), so it is probably damaged; export or copy it again",
        ending);
  }
  if (tree.contains("missing")) {
    throw MachineError("{} needs {}, which is missing; install Assimp ('apt-get install libassimp5')",
                       source.path.string(), tree["missing"].get<std::string>());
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

Mesh receiveMesh(const Received& tree, size_t materialCount, const ModelSource& source) {
  Mesh mesh;
  mesh.positions = unpackedArray<vec3>(tree.at("positions"));
  mesh.normals = unpackedArray<vec3>(tree.at("normals"));
  mesh.colors = unpackedArray<vec4>(tree.at("colors"));
  normalizeColorRange(mesh.colors);
  for (const vec3& uv : unpackedArray<vec3>(tree.at("uvs"))) mesh.uvs.emplace_back(uv);
  PartBuilder parts;
  parts.useMaterial(static_cast<uint32_t>(std::min(tree.at("material").get<size_t>(), materialCount - 1)));
  const std::vector<uint32_t> faces = unpackedArray<uint32_t>(tree.at("faces"));
  for (size_t at = 0; at < faces.size(); at += 1 + faces[at]) {
    const std::span<const uint32_t> corners = std::span(faces).subspan(at + 1, faces[at]);
    for (const uint32_t corner : corners) {
      if (corner >= mesh.positions.size())
        throw InputError(source.at(), "vertex index {} is out of range; export it again", corner);
    }
    parts.addPolygon(corners);
  }
  parts.finish(mesh);
  return mesh;
}

Texture receiveTexture(const Received& tree, const ModelSource& source) {
  if (tree.is_null()) return {};
  Texture texture;
  const std::string name(bytesIn(tree.at("path")));
  try {
    if (tree.contains("file"))
      texture.image =
          std::make_shared<const TextureImage>(source.assets.decodeTexture(bytesIn(tree.at("file")), {name}));
  } catch (const InputError& error) {
    source.log().warn(source.at(), "a texture is left out: {}", error.what());
  }
  if (!tree.contains("file")) texture.image = source.assets.texture(source.folder(), name, source.at());
  const auto moved = tree.at("transform").get<std::vector<float>>();
  if (moved[2] != 0 && moved[3] != 0)
    texture.uvTransform = mat3(moved[2], 0, 0, 0, moved[3], 0, moved[0], moved[1], 1);
  return texture;
}

Material receiveMaterial(const Received& tree, const ModelSource& source) {
  const auto value = [&](const char* name) -> std::optional<vec3> {
    if (!tree.contains(name)) return std::nullopt;
    const auto values = tree.at(name).get<std::vector<float>>();
    const vec3 color(values[0], values[values.size() / 2], values.back());
    return isFinite(color) ? std::optional(color) : std::nullopt;
  };
  Material material;
  material.setMap("diffuse", receiveTexture(tree.at("colorMap"), source));
  material.setMap("normal", receiveTexture(tree.at("normalMap"), source));
  material.setMap("specular", receiveTexture(tree.at("specularMap"), source));
  material.setMap("emissive", receiveTexture(tree.at("emissiveMap"), source));
  // In these formats a texture replaces the colour, which is often left at some grey.
  if (tree.at("colorMap").is_null()) material.set("diffuse", value("diffuse"));
  material.set("emissive", material.map("emissive") ? vec3(1) : value("emissive").value_or(vec3(0)));
  material.set("specular", value("specular"));
  material.set("shininess", value("shininess"));
  material.set("opacity", std::clamp(value("opacity").value_or(vec3(1)).x, 0.0F, 1.0F));
  if (material.number("opacity") == 0) {
    source.log().note(
        source.at(), "a fully transparent material is drawn opaque, since exporters often invert that value");
    material.set("opacity", 1);
  }
  return material;
}

}  // namespace

Model readWithAssimp(const ModelSource& source) {
  Received tree = runChild(source);
  Model model;
  for (const Received& material : tree["materials"])
    model.materials.push_back(receiveMaterial(material, source));
  model.materials.emplace_back();
  for (const Received& mesh : tree["meshes"]) {
    const Mesh& received =
        *model.meshes[model.addMesh(receiveMesh(mesh, model.materials.size(), source))].mesh;
    // The same goes for vertex colours.
    if (!received.colors.empty() && !received.parts.empty()) {
      Material& material = model.materials[received.parts[0].material];
      const vec3 diffuse = material.color("diffuse");
      if (diffuse == vec3(diffuse.r)) material.set("diffuse", std::nullopt);
    }
  }
  for (const Received& received : tree["nodes"]) {
    ModelNode& node = model.nodes.emplace_back();
    node.name = bytesIn(received.at("name"));
    if (received.contains("parent")) node.parent = received.at("parent").get<size_t>();
    node.transform = unpackedArray<dmat4>(received.at("transform"))[0];
    for (const unsigned mesh : unpackedArray<unsigned>(received.at("meshes"))) {
      if (mesh < model.meshes.size()) node.meshes.push_back(mesh);
    }
  }
  return model;
}

}  // namespace headlight
