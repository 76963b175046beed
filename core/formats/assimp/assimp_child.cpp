#include <assimp/cimport.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <sys/resource.h>

#include <glm/gtc/type_ptr.hpp>
#include <nlohmann/json.hpp>

#include "core/base/late_library.h"
#include "core/base/math.h"
#include "core/base/system/descriptor.h"
#include "core/formats/assimp/assimp.h"
#include "core/formats/assimp/collada_repair.h"

namespace headlight {
namespace {

using Tree = nlohmann::json;

template <typename Value>
Tree packedArray(const Value* values, size_t count) {
  const auto* bytes = reinterpret_cast<const uint8_t*>(values);
  return Tree::binary({bytes, bytes + (values == nullptr ? 0 : count * sizeof(Value))});
}

const LateLibrary& libassimp() {
  static const LateLibrary library(ASSIMP_LIBRARY);
  return library;
}
#define ASSIMP(function) LATE_FUNCTION(libassimp(), function)

Tree packedMatrix(const aiMatrix4x4& matrix) {
  const dmat4 transform = glm::transpose(glm::make_mat4(&matrix.a1));
  return packedArray(&transform, 1);
}

Tree packedUvs(const aiVector3D* uvws, size_t count) {
  std::vector<vec2> uvs(uvws == nullptr ? 0 : count);
  for (size_t i = 0; i < uvs.size(); ++i) uvs[i] = {uvws[i].x, uvws[i].y};
  return packedArray(uvs.data(), uvs.size());
}

Tree describeBones(const aiMesh& mesh) {
  Tree bones = Tree::array();
  for (const aiBone* bone : std::span(mesh.mBones, mesh.mNumBones)) {
    bones.push_back({{"name", packedArray(bone->mName.data, bone->mName.length)},
                     {"inverseBind", packedMatrix(bone->mOffsetMatrix)},
                     {"weights", packedArray(bone->mWeights, bone->mNumWeights)}});
  }
  return bones;
}

Tree describeMesh(const aiMesh& mesh) {
  std::vector<uint32_t> faces;  // Each one's length, then its corners.
  for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
    faces.push_back(face.mNumIndices);
    faces.insert(faces.end(), face.mIndices, face.mIndices + face.mNumIndices);
  }
  const size_t count = mesh.mNumVertices;
  return {{"material", mesh.mMaterialIndex},
          {"bones", describeBones(mesh)},
          {"faces", packedArray(faces.data(), faces.size())},
          {"positions", packedArray(mesh.mVertices, count)},
          {"normals", packedArray(mesh.mNormals, count)},
          {"uvs", packedUvs(mesh.mTextureCoords[0], count)},
          {"secondUvs", packedUvs(mesh.mTextureCoords[1], count)},
          {"colors", packedArray(mesh.mColors[0], count)}};
}

Tree describeTexture(const aiMaterial& material, aiTextureType type) {
  aiString path;
  if (ASSIMP(aiGetMaterialTexture)(&material, type, 0, &path, nullptr, nullptr, nullptr, nullptr, nullptr,
                                   nullptr) != AI_SUCCESS)
    return {};
  Tree texture{{"path", packedArray(path.data, path.length)}};
  std::array<float, 5> transform = {0, 0, 1, 1, 0};
  unsigned count = transform.size();
  ASSIMP(aiGetMaterialFloatArray)(&material, AI_MATKEY_UVTRANSFORM(type, 0), transform.data(), &count);
  texture["transform"] = transform;
  return texture;
}

Tree describeMaterial(const aiMaterial& material) {
  Tree tree = Tree::object();
  const auto add = [&](const char* name, unsigned length, const char* key, unsigned type, unsigned index) {
    std::vector<float> values(length);
    if (ASSIMP(aiGetMaterialFloatArray)(&material, key, type, index, values.data(), &length) == AI_SUCCESS)
      tree[name] = values;
  };
  add("diffuse", 3, AI_MATKEY_COLOR_DIFFUSE);
  add("specular", 3, AI_MATKEY_COLOR_SPECULAR);
  add("emissive", 3, AI_MATKEY_COLOR_EMISSIVE);
  add("shininess", 1, AI_MATKEY_SHININESS);
  add("opacity", 1, AI_MATKEY_OPACITY);
  tree["colorMap"] = describeTexture(material, aiTextureType_DIFFUSE);
  tree["opacityMap"] = describeTexture(material, aiTextureType_OPACITY);
  tree["bumpMap"] = describeTexture(material, aiTextureType_HEIGHT);
  tree["specularMap"] = describeTexture(material, aiTextureType_SPECULAR);
  tree["emissiveMap"] = describeTexture(material, aiTextureType_EMISSIVE);
  aiString name;
  ASSIMP(aiGetMaterialString)(&material, AI_MATKEY_NAME, &name);
  tree["name"] = packedArray(name.data, name.length);
  return tree;
}

/// Lists a node and all below it, with parents before their children.
void describeNodes(const aiNode& node, size_t parent, Tree& nodes) {
  const size_t index = nodes.size();
  nodes.push_back({{"name", packedArray(node.mName.data, node.mName.length)},
                   {"parent", parent},
                   {"transform", packedMatrix(node.mTransformation)},
                   {"meshes", packedArray(node.mMeshes, node.mNumMeshes)}});
  for (const aiNode* child : std::span(node.mChildren, node.mNumChildren))
    describeNodes(*child, index, nodes);
}

const aiScene* importBytes(std::string_view bytes, const char* kind) {
  aiPropertyStore* settings = ASSIMP(aiCreatePropertyStore)();
  ASSIMP(aiSetImportPropertyInteger)(settings, AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1);
  return ASSIMP(aiImportFileFromMemoryWithProperties)(bytes.data(), static_cast<unsigned>(bytes.size()),
                                                      aiProcess_GenUVCoords, kind, settings);
}

Tree describeFile(std::string_view bytes, const char* kind, const char* name) {
  if (!libassimp()) return {{"missing", ASSIMP_LIBRARY}};
  const aiScene* scene = nullptr;
  Log log;
  try {
    if (bytes.size() > INT_MAX)
      throw InputError({name}, "it passes Assimp's limit of 2 GiB; export it as glTF");
    scene = std::string_view(kind) == "dae" ? importBytes(repairCollada(bytes, {name}, log), kind)
                                            : importBytes(bytes, kind);
  } catch (const InputError& error) {
    return {{"refusal", error.what()}};
  }
  if (scene == nullptr || scene->mRootNode == nullptr) return {{"error", ASSIMP(aiGetErrorString)()}};
  Tree tree{{"notes", log.notes()}};
  for (const aiMesh* mesh : std::span(scene->mMeshes, scene->mNumMeshes))
    tree["meshes"].push_back(describeMesh(*mesh));
  for (const aiMaterial* material : std::span(scene->mMaterials, scene->mNumMaterials))
    tree["materials"].push_back(describeMaterial(*material));
  describeNodes(*scene->mRootNode, 0, tree["nodes"]);
  return tree;
}

/// The limits are far more than a sound file of this size needs, compressed or not.
void limitResources(size_t fileSize) {
  const auto limit = [](auto resource, rlim_t most) {
    const rlimit both{most, most};
    setrlimit(resource, &both);
  };
  limit(RLIMIT_CPU, 10 + (fileSize >> 17));
  limit(RLIMIT_CORE, 0);
#if !defined(HEADLIGHT_SANITIZED)  // The sanitizers reserve terabytes.
  limit(RLIMIT_DATA, (size_t{512} << 20) + fileSize * 1000);
#endif
}

}  // namespace

int runAssimpChild(const char* kind, const char* name) {
  const std::string file = readAll(STDIN_FILENO);
  limitResources(file.size());
  std::string bytes;
  Tree::to_cbor(describeFile(file, kind, name), bytes);
  _exit(writeAll(STDOUT_FILENO, bytes) ? 0 : 1);
}

}  // namespace headlight
