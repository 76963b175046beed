#include "core/formats/splats/splat_builder.h"

#include "core/base/text/strings.h"
#include "core/mesh/primitive_builder.h"

namespace headlight {
namespace {

/// A quaternion of no length turns nothing, as in the trainers.
mat3 turnOf(const vec4& q) {
  const float squared = glm::dot(q, q);
  const float s = squared > 0 ? 2 / squared : 0;
  return {vec3(1 - s * (q.y * q.y + q.z * q.z), s * (q.x * q.y + q.w * q.z), s * (q.x * q.z - q.w * q.y)),
          vec3(s * (q.x * q.y - q.w * q.z), 1 - s * (q.x * q.x + q.z * q.z), s * (q.y * q.z + q.w * q.x)),
          vec3(s * (q.x * q.z + q.w * q.y), s * (q.y * q.z - q.w * q.x), 1 - s * (q.x * q.x + q.y * q.y))};
}

constexpr float notFinite = -1;

}  // namespace

SplatBuilder::SplatBuilder(size_t count, size_t harmonics, const ModelSource& source) : source_(source) {
  if (count == 0) throw InputError(source.at(), "there are no splats in it; export it again");
  if (count > limits::splats) {
    throw InputError(source.at(), "it has {} splats, past the limit of {}; thin it out", count,
                     limits::splats);
  }
  for (const size_t upToDegree : {3U, 8U, 15U}) {
    if (harmonics >= upToDegree && !source.options.drawsSplatsAsPoints) gaussians_.harmonicCount = upToDegree;
  }
  if (harmonics > 15) source.log().note(source.at(), "spherical harmonics past degree 3 are left out");
  mesh_.positions.resize(count);
  gaussians_.splats.resize(count);
  gaussians_.harmonics.resize(count * gaussians_.harmonicCount * 3 + 1);
}

void SplatBuilder::set(size_t index, const StoredSplat& splat) {
  mat3 axes = turnOf(splat.rotation);
  for (int i = 0; i < 3; ++i) axes[i] *= splat.scale[i];
  const bool isUsable = isFinite(splat.centre) && isFinite(axes[0] + axes[1] + axes[2]) &&
                        isFinite(splat.color) && splat.opacity >= 0;
  mesh_.positions[index] = splat.centre;
  gaussians_.splats[index] = {axes, splat.color, isUsable ? splat.opacity : notFinite};
}

void SplatBuilder::dropThoseNotFinite() {
  auto& [splats, harmonicCount, harmonics, isAntialiased] = gaussians_;
  const size_t stride = harmonicCount * 3;
  size_t kept = 0;
  for (size_t i = 0; i < splats.size(); ++i) {
    if (splats[i].opacity == notFinite || kept++ == i) continue;
    splats[kept - 1] = splats[i];
    mesh_.positions[kept - 1] = mesh_.positions[i];
    std::copy_n(&harmonics[i * stride], stride, &harmonics[(kept - 1) * stride]);
  }
  if (kept == 0) throw InputError(source_.at(), "every splat is infinite or not a number; export it again");
  if (kept < splats.size()) {
    source_.log().note(source_.at(), "{} of {} had values that are not finite, and cannot be drawn",
                       splats.size() - kept, counted(splats.size(), "splat"));
  }
  splats.resize(kept);
  mesh_.positions.resize(kept);
}

Model SplatBuilder::finish() {
  dropThoseNotFinite();
  if (source_.options.drawsSplatsAsPoints) {
    for (const Gaussian& splat : gaussians_.splats)
      mesh_.colors.emplace_back(glm::clamp(splat.color, 0.0F, 1.0F), 1);
    PrimitiveBuilder().finish(mesh_);
  } else {
    mesh_.gaussians = std::make_shared<const Gaussians>(std::move(gaussians_));
  }
  return Model::of(std::move(mesh_));
}

}  // namespace headlight
