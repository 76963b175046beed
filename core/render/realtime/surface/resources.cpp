#include "core/render/realtime/surface/resources.h"

#include "core/gl/target.h"

namespace headlight {
namespace {

/// Made here, mipmaps are the same on every driver, and a software one has no shader to compile for them.
gl::Texture upload(const TextureImage& image, Filtering filtering) {
  const GLint format = filtering == Filtering::AsStored ? GL_RGBA8 : GL_SRGB8_ALPHA8;
  const int skipped = firstLevelWithin(image.size(), gl::integer(GL_MAX_TEXTURE_SIZE));
  gl::Texture texture = gl::Texture::create();
  glBindTexture(GL_TEXTURE_2D, texture.id());
  // Told of the mipmaps now, Mesa makes room for them at once, and does not copy the image later.
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
  for (int level = skipped; largest(image.size()) >> level > 0; ++level) {
    const ivec2 size = mipmapSize(image.size(), level);
    glTexImage2D(GL_TEXTURE_2D, level - skipped, format, size.x, size.y, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                 nullptr);
  }
  gl::checkErrors("making room for a texture");
  forEachMipmapBand(image, filtering, [&](int level, int top, std::span<const Pixel> rows) {
    if (level < skipped) return;
    const int width = mipmapSize(image.size(), level).x;
    glTexSubImage2D(GL_TEXTURE_2D, level - skipped, 0, top, width, static_cast<int>(rows.size()) / width,
                    GL_RGBA, GL_UNSIGNED_BYTE, rows.data());
  });
  image.release();
  return texture;
}

gl::Sampler makeSampler(const Sampler& wanted) {
  const auto wrap = [](Wrap mode) {
    // The list is in the order of Wrap.
    return std::array{GL_REPEAT, GL_CLAMP_TO_EDGE, GL_MIRRORED_REPEAT,
                      GL_CLAMP_TO_BORDER}[static_cast<size_t>(mode)];
  };
  const GLint withMipmaps = wanted.nearestWhenReduced ? GL_NEAREST_MIPMAP_LINEAR : GL_LINEAR_MIPMAP_LINEAR;
  const GLint withoutMipmaps = wanted.nearestWhenReduced ? GL_NEAREST : GL_LINEAR;
  gl::Sampler sampler = gl::Sampler::create();
  glSamplerParameteri(sampler.id(), GL_TEXTURE_WRAP_S, wrap(wanted.wrapU));
  glSamplerParameteri(sampler.id(), GL_TEXTURE_WRAP_T, wrap(wanted.wrapV));
  glSamplerParameteri(sampler.id(), GL_TEXTURE_MIN_FILTER, wanted.mipmaps ? withMipmaps : withoutMipmaps);
  glSamplerParameteri(sampler.id(), GL_TEXTURE_MAG_FILTER,
                      wanted.nearestWhenEnlarged ? GL_NEAREST : GL_LINEAR);
  return sampler;
}

}  // namespace

GpuMesh::GpuMesh(const Mesh& mesh) : layout_(gl::VertexArray::create()) {
  glBindVertexArray(layout_.id());
  GLuint location = 0;
  mesh.forEachAttribute([&]<typename Vector>(const std::vector<Vector>& values) {
    if (!values.empty()) {
      attributes_.push_back(gl::makeBuffer<Vector>(GL_ARRAY_BUFFER, values));
      glVertexAttribPointer(location, Vector::length(), GL_FLOAT, GL_FALSE, 0, nullptr);
      glEnableVertexAttribArray(location);
    }
    ++location;
  });
  for (const Primitive& primitive : mesh.primitives)
    primitiveIndices_.push_back(gl::makeBuffer<uint32_t>(GL_ELEMENT_ARRAY_BUFFER, primitive.indices));
}

void GpuMesh::draw(const Mesh& mesh, size_t primitive) const {
  const Topology topology = mesh.primitives[primitive].topology;
  const GLenum mode = topology == Topology::Triangles ? GL_TRIANGLES
                      : topology == Topology::Lines   ? GL_LINES
                                                      : GL_POINTS;
  glBindVertexArray(layout_.id());

  glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, primitiveIndices_[primitive].id());
  glDrawElements(mode, static_cast<GLsizei>(mesh.primitives[primitive].indices.size()), GL_UNSIGNED_INT,
                 nullptr);
}

const GpuMesh& Resources::mesh(const std::shared_ptr<const Mesh>& mesh) {
  auto entry = meshes_.find(mesh.get());
  if (entry == meshes_.end()) entry = meshes_.emplace(mesh.get(), Entry<GpuMesh>{mesh, GpuMesh(*mesh)}).first;
  return entry->second.copy;
}

void Resources::bind(int unit, const Texture& texture, Filtering filtering) {
  glActiveTexture(GL_TEXTURE0 + static_cast<GLenum>(unit));
  Entry<gl::Texture>& entry = textures_[{texture.image.get(), filtering}];
  if (!entry.copy) entry = {texture.image, upload(*texture.image, filtering)};
  gl::Sampler& sampler = samplers_[texture.sampler];
  if (!sampler) sampler = makeSampler(texture.sampler);
  gl::bindTexture(unit, entry.copy, sampler.id());
}

void Resources::forgetExpired() {
  const auto isExpired = [](const auto& entry) { return entry.second.original.expired(); };
  std::erase_if(meshes_, isExpired);
  std::erase_if(textures_, isExpired);
}

}  // namespace headlight
