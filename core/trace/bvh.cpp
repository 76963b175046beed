#include "core/trace/bvh.h"

#include EMBREE_HEADER

#include <mutex>
#include <utility>

#include "core/base/late_library.h"
#include "core/base/parallel.h"

namespace headlight {
namespace {

const LateLibrary& embreeLibrary() {
  static const LateLibrary library(EMBREE_LIBRARY);
  library.require({"this job"}, EMBREE_PACKAGE);
  return library;
}

#define EMBREE(function) LATE_FUNCTION(embreeLibrary(), function)

/// An instance must be on the same device as the scene that holds it, so all living trees share one.
std::shared_ptr<RTCDeviceTy> sharedDevice() {
  static std::mutex mutex;
  static std::weak_ptr<RTCDeviceTy> living;
  const std::scoped_lock lock(mutex);
  std::shared_ptr<RTCDeviceTy> device = living.lock();
  if (!device) {
    RTCDevice made = EMBREE(rtcNewDevice)(fmt::format("threads={}", usableCores()).c_str());
    if (made != nullptr) living = device = {made, EMBREE(rtcReleaseDevice)};
  }
  return device;
}

/// Calls one of Embree's ray queries, whose arguments differ between its versions.
template <typename Function, typename Query, typename... Leading>
void castRays(Function function, Query& query, Leading... leading) {
#if RTC_VERSION_MAJOR >= 4
  function(leading..., &query, nullptr);
#else
  RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  function(leading..., &context, &query);
#endif
}

RTCRay embreeRay(const Ray& ray) {
  const auto& [origin, direction, near, far] = ray;
  return {origin.x, origin.y, origin.z, near, direction.x, direction.y, direction.z, 0, far, ~0U, 0, 0};
}

}  // namespace

struct Bvh::Embree {
  std::shared_ptr<RTCDeviceTy> device = sharedDevice();
  std::unique_ptr<RTCSceneTy, void (*)(RTCScene)> scene{nullptr, EMBREE(rtcReleaseScene)};
  decltype(&rtcIntersect1) intersect = EMBREE(rtcIntersect1);
  decltype(&rtcOccluded1) occluded = EMBREE(rtcOccluded1);
  decltype(&rtcOccluded16) packetOccluded = EMBREE(rtcOccluded16);
  decltype(&rtcPointQuery) pointQuery = EMBREE(rtcPointQuery);

  Embree() {
    check();
    scene.reset(EMBREE(rtcNewScene)(device.get()));
    EMBREE(rtcSetSceneFlags)(scene.get(), RTC_SCENE_FLAG_ROBUST);  // No ray slips between two triangles.
  }

  void attach(RTCGeometry geometry) const {
    EMBREE(rtcCommitGeometry)(geometry);
    EMBREE(rtcAttachGeometry)(scene.get(), geometry);
    EMBREE(rtcReleaseGeometry)(geometry);
  }

  void commit() const {
    EMBREE(rtcCommitScene)(scene.get());
    check();
  }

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
  // Embree reads 16 bytes of the last item.
  positions_.emplace_back();
  triangles_.emplace_back();
  RTCGeometry geometry = EMBREE(rtcNewGeometry)(embree_->device.get(), RTC_GEOMETRY_TYPE_TRIANGLE);
  const auto share = EMBREE(rtcSetSharedGeometryBuffer);
  share(geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, positions_.data(), 0, sizeof(vec3),
        positions_.size() - 1);
  share(geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, triangles_.data(), 0, sizeof(glm::uvec3),
        triangles_.size() - 1);
  embree_->attach(geometry);
  embree_->commit();
}

Bvh::Bvh(std::vector<Instance> instances)
    : instances_(std::move(instances)), embree_(std::make_unique<Embree>()) {
  const auto newGeometry = EMBREE(rtcNewGeometry);
  const auto setScene = EMBREE(rtcSetGeometryInstancedScene);
  const auto setTransform = EMBREE(rtcSetGeometryTransform);
  for (const Instance& instance : instances_) {
    RTCGeometry geometry = newGeometry(embree_->device.get(), RTC_GEOMETRY_TYPE_INSTANCE);
    setScene(geometry, instance.tree->embree_->scene.get());
    setTransform(geometry, 0, RTC_FORMAT_FLOAT4X4_COLUMN_MAJOR, &instance.transform);
    embree_->attach(geometry);
    normalMatrices_.emplace_back(normalMatrix(dmat3(instance.transform)));
  }
  embree_->commit();
}

Bvh::~Bvh() = default;

std::optional<TriangleHit> Bvh::firstHit(const Ray& ray) const {
  RTCRayHit query{.ray = embreeRay(ray), .hit = {.geomID = RTC_INVALID_GEOMETRY_ID}};
  castRays(embree_->intersect, query, embree_->scene.get());
  const RTCHit& hit = query.hit;
  if (hit.geomID == RTC_INVALID_GEOMETRY_ID) return std::nullopt;
  TriangleHit found{query.ray.tfar, hit.primID, {hit.u, hit.v}, {hit.Ng_x, hit.Ng_y, hit.Ng_z}};
  if (!instances_.empty()) {
    found.triangle += instances_[hit.instID[0]].firstTriangle;
    found.faceNormal = normalMatrices_[hit.instID[0]] * found.faceNormal;
  }
  return found;
}

bool Bvh::hitsAny(const Ray& ray) const {
  RTCRay query = embreeRay(ray);
  castRays(embree_->occluded, query, embree_->scene.get());
  return query.tfar < 0;
}

uint32_t Bvh::hitsAny(std::span<const Ray> rays) const {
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
  castRays(embree_->packetOccluded, packet, isUsed.data(), embree_->scene.get());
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
