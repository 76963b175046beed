#pragma once

#include <map>

#include "core/gl/objects.h"
#include "core/image/texture/mipmaps.h"
#include "core/mesh/mesh.h"
#include "core/model/material.h"

namespace headlight {

/// A mesh in the driver's memory. The attribute locations follow Mesh::forEachAttribute.
class GpuMesh {
 public:
  explicit GpuMesh(const Mesh& mesh);
  void draw(const Mesh& mesh, size_t primitive) const;

 private:
  gl::VertexArray layout_;
  std::vector<gl::Buffer> attributes_;

  std::vector<gl::Buffer> primitiveIndices_;
};

/// Uploads meshes and textures on first use, and keeps them for as long as their scene lives.
class Resources {
 public:
  const GpuMesh& mesh(const std::shared_ptr<const Mesh>& mesh);
  void bind(int unit, const Texture& texture, Filtering filtering);

  /// Frees the copies of whatever no longer exists. Call it before each frame: an address may be reused.
  void forgetExpired();

 private:
  template <typename Copy>
  struct Entry {
    std::weak_ptr<const void> original;
    Copy copy;
  };

  std::map<const Mesh*, Entry<GpuMesh>> meshes_;
  std::map<std::pair<const TextureImage*, Filtering>, Entry<gl::Texture>> textures_;
  std::map<Sampler, gl::Sampler> samplers_;
};

}  // namespace headlight
