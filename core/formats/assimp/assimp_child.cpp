#include <assimp/cimport.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <sys/resource.h>

#include <filesystem>
#include <nlohmann/json.hpp>
#include <sstream>

#include "core/base/math.h"
#include "core/base/system/descriptor.h"
#include "core/base/system/input_file.h"
#include "core/base/system/late_library.h"
#include "core/base/text/text.h"
#include "core/formats/assimp/assimp.h"
#include "core/formats/xml.h"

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

Tree describeMesh(const aiMesh& mesh) {
  std::vector<uint32_t> faces;  // Each one's length, then its corners.
  for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
    faces.push_back(face.mNumIndices);
    faces.insert(faces.end(), face.mIndices, face.mIndices + face.mNumIndices);
  }
  const size_t count = mesh.mNumVertices;
  return {{"material", mesh.mMaterialIndex},
          {"faces", packedArray(faces.data(), faces.size())},
          {"positions", packedArray(mesh.mVertices, count)},
          {"normals", packedArray(mesh.mNormals, count)},
          {"uvs", packedArray(mesh.mTextureCoords[0], count)},
          {"colors", packedArray(mesh.mColors[0], count)}};
}

Tree describeTexture(const aiScene& scene, const aiMaterial& material, aiTextureType type) {
  aiString path;
  if (ASSIMP(aiGetMaterialTexture)(&material, type, 0, &path, nullptr, nullptr, nullptr, nullptr, nullptr,
                                   nullptr) != AI_SUCCESS)
    return {};
  Tree texture{{"path", packedArray(path.data, path.length)}};
  const aiTexture* embedded = scene.GetEmbeddedTexture(path.C_Str());
  if (embedded != nullptr && embedded->mHeight == 0)
    texture["file"] = packedArray(reinterpret_cast<const char*>(embedded->pcData), embedded->mWidth);
  std::array<float, 5> transform = {0, 0, 1, 1, 0};
  unsigned count = transform.size();
  ASSIMP(aiGetMaterialFloatArray)(&material, AI_MATKEY_UVTRANSFORM(type, 0), transform.data(), &count);
  texture["transform"] = transform;
  return texture;
}

Tree describeMaterial(const aiScene& scene, const aiMaterial& material) {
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
  tree["colorMap"] = describeTexture(scene, material, aiTextureType_DIFFUSE);
  if (tree["colorMap"].is_null())
    tree["colorMap"] = describeTexture(scene, material, aiTextureType_BASE_COLOR);
  tree["normalMap"] = describeTexture(scene, material, aiTextureType_NORMALS);
  tree["specularMap"] = describeTexture(scene, material, aiTextureType_SPECULAR);
  tree["emissiveMap"] = describeTexture(scene, material, aiTextureType_EMISSIVE);
  return tree;
}

/// An FBX file states its up axis, which Assimp 5.2 reports but does not apply.
dmat4 fbxUpAxis(const aiScene& scene) {
  int axis = 1;
  int sign = 1;
  const aiMatrix4x4& root = scene.mRootNode->mTransformation;
  if (scene.mMetaData == nullptr || !scene.mMetaData->Get("UpAxis", axis) || root.b2 <= 0) return dmat4(1);
  scene.mMetaData->Get("UpAxisSign", sign);
  return axis == 2 ? rotation(0, -90 * sign) : axis == 0 ? rotation(2, 90 * sign) : dmat4(1);
}

/// Parents come first.
void describeNodes(const aiNode& node, size_t parent, Tree& nodes) {
  dmat4 transform;
  for (unsigned i = 0; i < 16; ++i)
    transform[static_cast<int>(i % 4)][static_cast<int>(i / 4)] = node.mTransformation[i / 4][i % 4];
  const size_t index = nodes.size();
  nodes.push_back({{"name", packedArray(node.mName.data, node.mName.length)},
                   {"parent", parent},
                   {"transform", packedArray(&transform, 1)},
                   {"meshes", packedArray(node.mMeshes, node.mNumMeshes)}});
  for (const aiNode* child : std::span(node.mChildren, node.mNumChildren))
    describeNodes(*child, index, nodes);
}

/// Assimp reads only UTF-8, and trips over white space around a COLLADA value. Empty for a binary file.
std::string tidiedText(const char* path, const std::string& ending) {
  const InputFile file(path);
  const bool isText =
      ending == ".dae" || (ending == ".fbx" && !file.bytes().starts_with("Kaydara FBX Binary"));
  if (!isText) return {};
  const Text text(file.bytes(), {path});
  if (ending == ".fbx") return std::string(text.view());
  std::ostringstream tidied;
  XmlFile(text.view(), path).document().print(tidied, "", pugi::format_raw);
  return std::move(tidied).str();
}

const aiScene* importFile(const char* path) {
  aiPropertyStore* settings = ASSIMP(aiCreatePropertyStore)();
  ASSIMP(aiSetImportPropertyInteger)(settings, AI_CONFIG_IMPORT_NO_SKELETON_MESHES, 1);
  const std::string ending = endingOf(path);
  const std::string text = tidiedText(path, ending);
  if (text.empty() || text.size() > UINT_MAX)
    return ASSIMP(aiImportFileExWithProperties)(path, aiProcess_GenUVCoords, nullptr, settings);
  return ASSIMP(aiImportFileFromMemoryWithProperties)(text.data(), static_cast<unsigned>(text.size()),
                                                      aiProcess_GenUVCoords, &ending[1], settings);
}

Tree describeFile(const char* path) {
  if (!libassimp()) return {{"missing", ASSIMP_LIBRARY}};
  const aiScene* scene = nullptr;
  try {
    scene = importFile(path);
  } catch (const InputError& error) {
    return {{"refusal", error.what()}};
  }
  if (scene == nullptr || scene->mRootNode == nullptr) return {{"error", ASSIMP(aiGetErrorString)()}};
  Tree tree;
  for (const aiMesh* mesh : std::span(scene->mMeshes, scene->mNumMeshes))
    tree["meshes"].push_back(describeMesh(*mesh));
  for (const aiMaterial* material : std::span(scene->mMaterials, scene->mNumMaterials))
    tree["materials"].push_back(describeMaterial(*scene, *material));
  const dmat4 upright = fbxUpAxis(*scene);
  tree["nodes"].push_back(
      {{"name", Tree::binary({})}, {"transform", packedArray(&upright, 1)}, {"meshes", Tree::binary({})}});
  describeNodes(*scene->mRootNode, 0, tree["nodes"]);
  return tree;
}

/// Far more than a sound file of this size needs, compressed or not.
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

int runAssimpChild(const char* path) {
  limitResources(std::filesystem::file_size(path));
  std::string bytes;
  Tree::to_cbor(describeFile(path), bytes);
  _exit(writeAll(STDOUT_FILENO, bytes) ? 0 : 1);
}

}  // namespace headlight
