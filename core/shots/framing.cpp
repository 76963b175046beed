#include "core/shots/framing.h"

#include "core/base/parallel.h"

namespace headlight {
namespace {

template <typename Summary>
[[gnu::flatten]] Summary summarisePoints(std::span<const vec3> points, const dmat4 toTarget,
                                         Summary summary) {
  for (const vec3& point : points) summary.add(transformPoint(toTarget, point));
  return summary;
}

/// Gathers all points into a Summary, which has add(point) and add(summary). The pieces are of a fixed size,
/// so that the result does not depend on the number of cores.
template <typename Summary>
Summary summarise(const FitRequest& request, const Summary& empty) {
  constexpr size_t piece = 1 << 18;
  Summary all = empty;
  std::vector<Summary> pieces;
  for (size_t i = 0; i < request.viewCount; ++i) {
    const FramingView view = request.view(i);
    for (const Placement& placement : *view.placed) {
      const std::span<const vec3> positions = placement.extent().positions;
      const dmat4 toTarget = view.worldToTarget * placement.toWorld;
      if (positions.size() <= piece) {
        all.add(summarisePoints(positions, toTarget, empty));
        continue;
      }
      pieces.assign((positions.size() + piece - 1) / piece, empty);
      parallelBatches(positions.size(), piece, [&](size_t first, size_t end) {
        pieces[first / piece] = summarisePoints(positions.subspan(first, end - first), toTarget, empty);
      });
      for (const Summary& each : pieces) all.add(each);
    }
  }
  return all;
}

/// A camera at (pan, distance) shows a point when |p − pan| ≤ slopes · (distance − p.z). That is linear, so
/// two maxima for each axis stand for all points.
struct Reach {
  dvec2 slopes;
  dvec2 positive{-HUGE_VAL};
  dvec2 negative{-HUGE_VAL};
  double nearest = -HUGE_VAL;
  double farthest = HUGE_VAL;

  void add(const dvec3& p) { add(Reach{slopes, slopes * p.z + dvec2(p), slopes * p.z - dvec2(p), p.z, p.z}); }
  void add(const Reach& other) {
    positive = glm::max(positive, other.positive);
    negative = glm::max(negative, other.negative);
    nearest = std::max(nearest, other.nearest);
    farthest = std::min(farthest, other.farthest);
  }
};

Reach measureReach(const FitRequest& request, const dvec2& slopes) {
  return summarise(request, Reach{slopes});
}

/// The two points that an eye sees farthest out along one axis.
struct Outermost {
  struct Extreme {
    double slope;
    double depth;
  };

  dvec3 eye;
  int axis;
  Extreme low{HUGE_VAL, 1};
  Extreme high{-HUGE_VAL, 1};

  void add(const dvec3& p) {
    const double depth = eye.z - p.z;
    const double side = axis == 0 ? p.x - eye.x : p.y - eye.y;
    if (side < low.slope * depth) low = {side / depth, depth};
    if (side > high.slope * depth) high = {side / depth, depth};
  }
  void add(const Outermost& other) {
    if (other.low.slope < low.slope) low = other.low;
    if (other.high.slope > high.slope) high = other.high;
  }
};

/// Along an axis with room to spare, the pan that leaves equal margins under perspective.
double centringPan(const FitRequest& request, const dvec3& eye, int axis) {
  const Outermost outermost = summarise(request, Outermost{eye, axis});
  const Outermost::Extreme& low = outermost.low;
  const Outermost::Extreme& high = outermost.high;
  return eye[axis] + (low.slope + high.slope) / (1 / low.depth + 1 / high.depth);
}

/// The least and the greatest depth of some boxes.
struct DepthSpan {
  double near = HUGE_VAL;
  double far = -HUGE_VAL;

  [[gnu::flatten]] void add(const Bounds& box, const dmat4& toWorld, const dmat4& worldToView,
                            const Camera& camera) {
    const Lens& lens = camera.lens;
    const Bounds seen = box.transformed(worldToView * toWorld);
    if (box.empty() || (!lens.isOrthographic && seen.min.z >= 0)) return;
    // In the picture's corners, a point at some distance has this much less depth.
    const double widening = lens.distortion.isNone() ? 1 : 3;
    const double cornerRay = glm::length(dvec3(glm::max(lens.topRight(), -lens.bottomLeft()) * widening, 1));
    const double clearance = box.transformed(toWorld).distanceTo(camera.position());
    near = std::min(near, lens.isOrthographic ? -seen.max.z : std::max(-seen.max.z, clearance / cornerRay));
    far = std::max(far, -seen.min.z);
  }
};

}  // namespace

Fit fitCamera(const FitRequest& request) {
  constexpr double fill = 0.9;
  const dvec2 shape = dvec2(request.aspect, 1) * fill;
  const dvec2 slopes = shape * request.slope;
  const Reach reach = measureReach(request, slopes);
  if (reach.nearest < reach.farthest) return {};

  Fit fit;
  dvec2 needed(0);
  for (int axis = 0; axis < 2; ++axis) {
    fit.offset[axis] = request.mayPan[axis] ? (reach.positive[axis] - reach.negative[axis]) / 2 : 0;
    needed[axis] = std::max(reach.positive[axis] - fit.offset[axis], reach.negative[axis] + fit.offset[axis]);
  }
  const double depth = reach.nearest - reach.farthest;
  if (request.slope == 0) {
    fit.height = 2 * largest(needed / shape);
    if (!(fit.height > depth * 2e-6)) fit.height = depth > 0 ? 2 * depth : 2;
    fit.offset.z = std::max(reach.nearest, 0.0) + std::max(depth, fit.height);
    return fit;
  }
  // A needle that points at the camera would fit with the camera on its tip.
  fit.offset.z = std::max(largest(needed / slopes), reach.nearest + depth * 0.02);
  if (!(fit.offset.z > reach.nearest)) fit.offset.z = reach.nearest + 1;
  const int loose = needed.x / slopes.x < needed.y / slopes.y ? 0 : 1;
  if (request.mayPan[loose]) {
    const double room = slopes[loose] * fit.offset.z;
    // A pan may make other points the outermost, so a large one is followed by another.
    double moved = HUGE_VAL;
    for (int round = 0; round < 4 && moved > room * 0.01; ++round) {
      const double pan = centringPan(request, fit.offset, loose);
      moved = std::abs(pan - fit.offset[loose]);
      fit.offset[loose] = std::min(std::max(pan, reach.positive[loose] - room), room - reach.negative[loose]);
    }
  }
  return fit;
}

bool fitsInside(const Camera& camera, const std::vector<Placement>& placed) {
  const Lens& lens = camera.lens;
  const dvec2 half = lens.extent() / 2.0;
  // A move or a shear puts the picture's middle on the axis.
  dmat4 centring(1);
  const dvec2 middle = lens.planePointAt(lens.size / 2.0);
  centring[lens.isOrthographic ? 3 : 2] += dvec4(lens.isOrthographic ? -middle : middle, 0, 0);
  const auto shared = std::make_shared<const std::vector<Placement>>(placed);
  const auto view = [&](size_t) { return FramingView{shared, centring * camera.worldToView()}; };
  const Reach reach = measureReach({.view = view}, lens.isOrthographic ? dvec2(0) : half);
  return largest(glm::max(reach.positive, reach.negative) - (lens.isOrthographic ? half : dvec2(0))) < 0;
}

void fitDepthRange(Camera& camera, const std::vector<Placement>& placed) {
  const Lens& lens = camera.lens;
  const dmat4 worldToView = camera.worldToView();
  DepthSpan framed;
  DepthSpan whole;
  for (const Placement& placement : placed) {
    framed.add(placement.extent().bounds, placement.toWorld, worldToView, camera);
    // Of what is not framed, only a cloud's outliers can be seen.
    if (placement.mesh->count(Topology::Triangles) == 0)
      whole.add(placement.mesh->bounds, placement.toWorld, worldToView, camera);
  }
  whole = {std::min(whole.near, framed.near), std::max(whole.far, framed.far)};
  // Outliers may stretch the range only so far that the depth buffer still serves the rest.
  if (framed.far < framed.near) framed = whole;
  if (whole.far < whole.near) return;
  const double stretch =
      100 * std::max(framed.far - framed.near, lens.isOrthographic ? lens.extent().y : framed.far);
  const double near = std::max(whole.near, lens.isOrthographic ? framed.near - stretch : framed.near / 10);
  const double far = std::min(whole.far, framed.far + stretch);
  if (lens.isOrthographic) {
    const double spare = std::max(far - near, lens.extent().y / 2) * 0.05;
    camera.near = near - spare;
    camera.far = far + spare;
  } else {
    // Among the geometry, the camera keeps a little distance for the sake of the depth buffer.
    camera.near = near > 0 ? std::max(near * 0.95, far * 1e-7) : far * 1e-5;
    camera.far = far * 1.05;
  }
}

}  // namespace headlight
