#include "core/trace/ray_scene.h"

#include <glm/exponential.hpp>

#include "core/base/limits.h"

namespace headlight {
namespace {

/// A ray steps this far past a surface, which is well above a float's rounding at the scene's edge.
constexpr float leastStep = 4e-6F;

}  // namespace

bool RayScene::update(const Frame& frame, bool scatters) {
  std::vector<Placement> placed(frame.draws.begin(), frame.draws.end());
  const bool hasMoved = !bvh_ || placed != placed_;
  if (hasMoved) {
    placed_ = std::move(placed);
    placeTriangles();
  }
  std::vector<RayMaterial> materials = readMaterials(frame, scatters);
  isAllOpaque_ = std::none_of(materials.begin(), materials.end(), std::mem_fn(&RayMaterial::letsLightPass));
  const bool looksOther = materials != materials_;
  materials_ = std::move(materials);
  return hasMoved || looksOther;
}

void RayScene::placeTriangles() {
  Bounds all;
  size_t count = 0;
  for (const Placement& each : placed_) {
    all.add(each.mesh->bounds.transformed(each.toWorld));
    count += each.mesh->count(Topology::Triangles);
  }
  if (count > limits::tracedTriangles)
    throw InputError({"--soft-shadows"},
                     "the scene's {} triangles pass the limit of {} for soft shadows; use --shadows", count,
                     limits::tracedTriangles);
  worldToRays_ = toUnitCube(all);
  bvh_.reset();
  bvh_ = trees_.build(placed_, worldToRays_);

  runs_.clear();
  uint32_t first = 0;
  for (const Placement& each : placed_) {
    const mat3 normalToRays = normalMatrix(dmat3(worldToRays_ * each.toWorld));
    for (const Primitive& primitive : each.mesh->primitives) {
      if (primitive.topology != Topology::Triangles) continue;
      runs_.push_back({first, each.mesh.get(), &primitive, normalToRays});
      first += static_cast<uint32_t>(primitive.count());
    }
  }
}

std::vector<RayMaterial> RayScene::readMaterials(const Frame& frame, bool scatters) {
  std::vector<RayMaterial> materials;
  std::map<std::pair<const Surface*, const Mesh*>, size_t> known;
  auto run = runs_.begin();
  for (const Draw& draw : frame.draws) {
    for (const Primitive& primitive : draw.mesh->primitives) {
      if (primitive.topology != Topology::Triangles) continue;
      const auto [entry, isNew] =
          known.try_emplace({&draw.surfaceOf(primitive), draw.mesh.get()}, materials.size());
      if (isNew) materials.emplace_back(draw.surfaceOf(primitive), *draw.mesh, scatters, textures_);
      run++->material = entry->second;
    }
  }
  return materials;
}

const RayScene::Run& RayScene::runOf(uint32_t triangle) const {
  return *std::prev(std::partition_point(runs_.begin(), runs_.end(),
                                         [&](const Run& run) { return run.firstTriangle <= triangle; }));
}

RayHit RayScene::surfaceAt(const Ray& ray, const TriangleHit& hit, const Run& run,
                           TextureDetail detail) const {
  const uint32_t* corners = &run.primitive->indices[size_t{hit.triangle - run.firstTriangle} * 3];
  const auto mixed = [&]<typename Value>(const std::vector<Value>& values, const Value& fallback) {
    if (values.empty()) return fallback;
    const Value& first = values[corners[0]];
    return first + (values[corners[1]] - first) * hit.weights.x +
           (values[corners[2]] - first) * hit.weights.y;
  };
  const Mesh& mesh = *run.mesh;
  vec3 faceNormal = unitOrZero(hit.faceNormal * 1e9F);
  if (faceNormal == vec3(0)) faceNormal = -ray.direction;
  faceNormal *= -std::copysign(1.0F, glm::dot(faceNormal, ray.direction));
  vec3 normal = unitOrZero(run.normalToRays * mixed(mesh.normals, vec3(0)));
  normal = normal == vec3(0) ? faceNormal : normal * std::copysign(1.0F, glm::dot(normal, faceNormal));
  const vec4 uvs(mixed(mesh.uvs, vec2(0)), mixed(mesh.secondUvs, vec2(0)));
  return {{ray.origin + ray.direction * hit.distance, normal, faceNormal, leastStep},
          hit.distance,
          materials_[run.material].at(uvs, mixed(mesh.colors, vec4(1)),
                                      std::abs(glm::dot(normal, ray.direction)), detail)};
}

vec3 RayScene::passingShare(const Ray& ray) const {
  return isAllOpaque_ ? vec3(0) : forEachHit(ray, TextureDetail::Coarse, [](const RayHit&, const vec3&) {});
}

float RayScene::visibility(const Ray& ray) const {
  return bvh_->hitsAny(ray) ? meanOf(passingShare(ray)) : 1;
}

void RayScene::transmittances(std::span<const Ray> rays, std::span<vec3> shares) const {
  for (size_t first = 0; first < rays.size(); first += Bvh::packetSize) {
    const std::span<const Ray> packet = rays.subspan(first, std::min(Bvh::packetSize, rays.size() - first));
    const uint32_t hits = bvh_->hitsAny(packet);
    for (size_t i = 0; i < packet.size(); ++i)
      shares[first + i] = (hits >> i & 1) != 0 ? passingShare(packet[i]) : vec3(1);
  }
}

vec3 RayScene::forEachHit(Ray ray, TextureDetail detail,
                          const std::function<void(const RayHit&, const vec3&)>& visit) const {
  constexpr int mostSurfaces = 64;
  vec3 passing(1);
  // Between two faces of one material, the ray is inside it.
  const RayMaterial* medium = nullptr;
  for (int i = 0; i < mostSurfaces && largest(passing) > 0.002F; ++i) {
    const std::optional<TriangleHit> found = bvh_->firstHit(ray);
    if (!found) break;
    const Run& run = runOf(found->triangle);
    const RayMaterial& material = materials_[run.material];
    if (std::exchange(medium, &material) == &material) {
      medium = nullptr;
      const auto inside = static_cast<float>((found->distance - ray.near) / worldToRays_[0][0]);
      if (material.absorption() != vec3(0)) passing *= glm::exp(-material.absorption() * inside);
    }
    const RayHit hit = surfaceAt(ray, *found, run, detail);
    if (hit.scattering.passing != vec3(1)) visit(hit, passing);
    passing *= hit.scattering.passing;
    ray.near = hit.distance + leastStep;
  }
  return passing;
}

Passage RayScene::follow(const Ray& ray, TextureDetail detail, RandomStream& random) const {
  Passage passage;
  float stopped = 0;
  // Each surface is as likely to be picked as it is to stop the ray.
  const auto pick = [&](const RayHit& hit, const vec3& arriving) {
    const float share = meanOf(arriving * (1.0F - hit.scattering.passing));
    stopped += share;
    if (share <= 0 || random.number() * stopped > share) return;
    passage.hit = hit;
    passage.weight = arriving / share;
  };
  passage.escaping = forEachHit(ray, detail, std::cref(pick));
  passage.weight *= stopped;
  return passage;
}

}  // namespace headlight
