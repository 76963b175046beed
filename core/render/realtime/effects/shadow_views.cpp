#include "core/render/realtime/effects/shadow_views.h"

#include "core/shots/framing.h"

namespace headlight {
namespace {

/// A map is this much wider than its casters, which leaves room for the filter at its edge.
constexpr double margin = 1.02;

/// A slab is a flat mesh or a box, such as a floor or a wall.
bool isSlab(const Mesh& mesh) {
  const dvec3 size = mesh.bounds.size();
  if (std::min({size.x, size.y, size.z}) <= largest(size) * 1e-6) return true;
  const auto isCorner = [&](const dvec3& p) {
    return glm::min(p - mesh.bounds.min, mesh.bounds.max - p) == dvec3(0);
  };
  return mesh.count(Topology::Triangles) == 12 &&
         std::all_of(mesh.positions.begin(), mesh.positions.end(), isCorner);
}

/// Whether the light and all of `others` lie on one side of a slab, but for a share `slack` of their size.
bool facesAll(const Draw& slab, const Light& light, const std::vector<const Draw*>& others, double slack) {
  const dmat4 toSlab = glm::inverse(slab.toWorld);
  Bounds box;
  for (const Draw* draw : others) {
    if (draw != &slab) box.add(boundsOf(draw->extent(), toSlab * draw->toWorld));
  }
  const Bounds& own = slab.mesh->bounds;
  const bool isDirectional = light.type == LightType::Directional;
  const dvec3 towards = isDirectional ? dmat3(toSlab) * -light.direction
                                      : transformPoint(toSlab, light.position) - own.centre();
  const dvec3 clearance = isDirectional ? dvec3(0) : own.size() / 2.0;
  const dvec3 sunk = box.size() * slack;
  for (int axis = 0; axis < 3; ++axis) {
    if (towards[axis] > clearance[axis] && box.min[axis] >= own.max[axis] - sunk[axis]) return true;
    if (towards[axis] < -clearance[axis] && box.max[axis] <= own.min[axis] + sunk[axis]) return true;
  }
  return false;
}

/// Returns the slabs that span over a quarter of the scene, the largest first.
std::vector<const Draw*> largeSlabs(const std::vector<Draw>& draws) {
  const auto boxOf = [](const Draw* draw) { return draw->extent().bounds.transformed(draw->toWorld); };
  Bounds all;
  for (const Draw& draw : draws) all.add(boxOf(&draw));
  std::vector<const Draw*> slabs;
  for (const Draw& draw : draws) {
    if (largest(boxOf(&draw).size()) > largest(all.size()) / 4 && glm::determinant(draw.toWorld) != 0 &&
        isSlab(*draw.mesh))
      slabs.push_back(&draw);
  }
  const auto girthOf = [&](const Draw* draw) { return glm::length(boxOf(draw).size()); };
  std::stable_sort(slabs.begin(), slabs.end(),
                   [&](const Draw* a, const Draw* b) { return girthOf(a) > girthOf(b); });
  slabs.resize(std::min<size_t>(slabs.size(), 8));  // Each is tested against every other draw.
  return slabs;
}

Camera looking(const dvec3& from, const dvec3& forward) {
  const dvec3 right =
      glm::normalize(glm::cross(forward, std::abs(forward.y) < 0.99 ? dvec3(0, 1, 0) : dvec3(0, 0, 1)));
  return {translation(from) * dmat4(dmat3(right, glm::cross(right, forward), -forward))};
}

Camera directionalCamera(const Light& light, const std::vector<Placement>& casters) {
  Camera camera = looking(dvec3(0), light.direction);
  Bounds seen;
  for (const Placement& caster : casters)
    seen.add(boundsOf(caster.extent(), camera.worldToView() * caster.toWorld));
  camera.toWorld *= translation(seen.centre());
  camera.lens = Lens::orthographic(std::max(largest(dvec2(seen.size())) * margin, 2e-30));
  return camera;
}

std::vector<Camera> perspectiveCameras(const Light& light, const std::vector<Placement>& casters) {
  Bounds all;
  for (const Placement& caster : casters) all.add(caster.extent().bounds.transformed(caster.toWorld));
  Camera narrowest;
  double slope = HUGE_VAL;
  if (all.distanceTo(light.position) > 0) {
    narrowest = looking(light.position, glm::normalize(all.centre() - light.position));
    slope = 1e-6;
    for (int corner = 0; corner < 8; ++corner) {
      const dvec3 p = transformPoint(narrowest.worldToView(), all.corner(corner));
      slope = std::max(slope, p.z < 0 ? largest(glm::abs(dvec2(p))) / -p.z * margin : HUGE_VAL);
    }
  }
  const double coneSlope = std::tan(glm::radians(std::clamp(light.cutoffDegrees, 0.01, 89.0))) * margin;
  if (light.type == LightType::Spot && coneSlope < slope) {
    narrowest = looking(light.position, light.direction);
    slope = coneSlope;
  }
  narrowest.lens = Lens::perspective(slope);
  if (slope < 1.5) return {narrowest};
  std::vector<Camera> faces;
  for (int face = 0; face < 6; ++face) {
    faces.push_back(looking(light.position, dmat3(face % 2 == 0 ? 1 : -1)[face / 2]));
    faces.back().lens = Lens::perspective(margin);
  }
  return faces;
}

}  // namespace

Casters castersFor(const Light& light, const std::vector<Draw>& draws) {
  constexpr double rounding = 1e-6;
  constexpr double oftenSunk = 0.05;
  std::vector<const Draw*> all(draws.size());
  std::transform(draws.begin(), draws.end(), all.begin(), [](const Draw& draw) { return &draw; });
  std::vector<const Draw*> unfitted;
  std::set<const Draw*> undrawn;
  for (const Draw* slab : largeSlabs(draws)) {
    // Outside the map all is lit, so nothing there may shadow anything else there.
    const auto isApart = [&](const Draw* other) {
      return facesAll(*slab, light, {other}, rounding) && facesAll(*other, light, {slab}, rounding);
    };
    if (!facesAll(*slab, light, all, oftenSunk) || !std::all_of(unfitted.begin(), unfitted.end(), isApart))
      continue;
    unfitted.push_back(slab);
    if (facesAll(*slab, light, all, rounding)) undrawn.insert(slab);
  }
  Casters casters;
  for (const Draw& draw : draws) {
    if (draw.extent().positions.empty()) continue;
    if (!undrawn.contains(&draw)) casters.drawn.push_back(draw);
    if (std::count(unfitted.begin(), unfitted.end(), &draw) == 0) casters.fitted.push_back(draw);
  }
  return casters;
}

std::vector<Camera> shadowCameras(const Light& light, const std::vector<Placement>& casters) {
  if (casters.empty()) return {};
  std::vector<Camera> cameras = light.type == LightType::Directional
                                    ? std::vector{directionalCamera(light, casters)}
                                    : perspectiveCameras(light, casters);
  for (Camera& camera : cameras) {
    fitDepthRange(camera, casters);
    if (!camera.lens.isOrthographic) camera.near = std::max(camera.near, camera.far * 2e-4);
  }
  return cameras;
}

}  // namespace headlight
