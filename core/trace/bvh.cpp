#include "core/trace/bvh.h"

#include <embree3/rtcore.h>

#include <utility>

#include "core/base/late_library.h"
#include "core/base/parallel.h"

namespace headlight {
namespace {

const LateLibrary& embreeLibrary() {
  static const LateLibrary library(EMBREE3_LIBRARY);
  library.require({"this job"}, "libembree3-3");
  return library;
}

#define EMBREE(function) LATE_FUNCTION(embreeLibrary(), function)

RTCRay embreeRay(const Ray& ray) {
  const auto& [origin, direction, near, far] = ray;
  return {origin.x, origin.y, origin.z, near, direction.x, direction.y, direction.z, 0, far, ~0U, 0, 0};
}

}  // namespace

struct Bvh::Embree {
  std::unique_ptr<RTCDeviceTy, void (*)(RTCDevice)> device{
      EMBREE(rtcNewDevice)(fmt::format("threads={}", usableCores()).c_str()), EMBREE(rtcReleaseDevice)};
  std::unique_ptr<RTCSceneTy, void (*)(RTCScene)> scene{nullptr, EMBREE(rtcReleaseScene)};
  decltype(&rtcIntersect1) intersect = EMBREE(rtcIntersect1);
  decltype(&rtcOccluded1) occluded = EMBREE(rtcOccluded1);
  decltype(&rtcOccluded16) packetOccluded = EMBREE(rtcOccluded16);
  decltype(&rtcPointQuery) pointQuery = EMBREE(rtcPointQuery);

  void check() const {
    const RTCError error = EMBREE(rtcGetDeviceError)(device.get());
    if (error == RTC_ERROR_OUT_OF_MEMORY) throw std::bad_alloc();
    if (error != RTC_ERROR_NONE)
      throw MachineError("Embree reported error {}; install it again, or try a smaller model",
                         static_cast<int>(error));
  }
};

Bvh::Bvh(std::vector<vec3> positions, std::vector<glm::uvec3> triangles)
    : positions_(std::move(positions)),
      triangles_(std::move(triangles)),
      embree_(std::make_unique<Embree>()) {
  embree_->check();
  // Embree reads 16 bytes of the last item.
  positions_.emplace_back();
  triangles_.emplace_back();
  embree_->scene.reset(EMBREE(rtcNewScene)(embree_->device.get()));
  RTCScene scene = embree_->scene.get();
  EMBREE(rtcSetSceneFlags)(scene, RTC_SCENE_FLAG_ROBUST);  // No ray slips between two triangles.
  RTCGeometry geometry = EMBREE(rtcNewGeometry)(embree_->device.get(), RTC_GEOMETRY_TYPE_TRIANGLE);
  const auto share = EMBREE(rtcSetSharedGeometryBuffer);
  share(geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, positions_.data(), 0, sizeof(vec3),
        positions_.size() - 1);
  share(geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, triangles_.data(), 0, sizeof(glm::uvec3),
        triangles_.size() - 1);
  EMBREE(rtcCommitGeometry)(geometry);
  EMBREE(rtcAttachGeometry)(scene, geometry);
  EMBREE(rtcReleaseGeometry)(geometry);
  EMBREE(rtcCommitScene)(scene);
  embree_->check();
}

Bvh::~Bvh() = default;

std::optional<TriangleHit> Bvh::firstHit(const Ray& ray) const {
  RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  RTCRayHit query{.ray = embreeRay(ray), .hit = {.geomID = RTC_INVALID_GEOMETRY_ID}};
  embree_->intersect(embree_->scene.get(), &context, &query);
  const RTCHit& hit = query.hit;
  if (hit.geomID == RTC_INVALID_GEOMETRY_ID) return std::nullopt;
  return TriangleHit{query.ray.tfar, hit.primID, {hit.u, hit.v}, {hit.Ng_x, hit.Ng_y, hit.Ng_z}};
}

bool Bvh::hitsAny(const Ray& ray) const {
  RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  RTCRay query = embreeRay(ray);
  embree_->occluded(embree_->scene.get(), &context, &query);
  return query.tfar < 0;
}

uint32_t Bvh::hitsAny(std::span<const Ray> rays) const {
  RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  RTCRay16 packet{};
  alignas(64) std::array<int, packetSize> isUsed{};
  for (size_t i = 0; i < rays.size(); ++i) {
    const auto& [origin, direction, near, far] = rays[i];
    std::tie(packet.org_x[i], packet.org_y[i], packet.org_z[i], packet.tnear[i]) =
        std::tie(origin.x, origin.y, origin.z, near);
    std::tie(packet.dir_x[i], packet.dir_y[i], packet.dir_z[i], packet.tfar[i]) =
        std::tie(direction.x, direction.y, direction.z, far);
    packet.mask[i] = ~0U;
    isUsed[i] = -1;
  }
  embree_->packetOccluded(isUsed.data(), embree_->scene.get(), &context, &packet);
  uint32_t bits = 0;
  for (size_t i = 0; i < rays.size(); ++i) bits |= (packet.tfar[i] < 0 ? 1U : 0U) << i;
  return bits;
}

void Bvh::forEachNear(const vec3& point, float radius, const std::function<float(uint32_t)>& visit) const {
  RTCPointQueryContext context;
  rtcInitPointQueryContext(&context);
  RTCPointQuery query{point.x, point.y, point.z, 0, radius};
  const auto narrow = [](RTCPointQueryFunctionArguments* given) {
    const float left = (*static_cast<std::function<float(uint32_t)>*>(given->userPtr))(given->primID);
    return std::exchange(given->query->radius, left) != left;
  };
  embree_->pointQuery(embree_->scene.get(), &query, &context, narrow,
                      const_cast<std::function<float(uint32_t)>*>(&visit));
}

}  // namespace headlight
