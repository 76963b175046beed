#include "core/scene/sweep.h"

#include "core/mesh/outermost.h"

namespace headlight {
namespace {

/// Gathers what is seen of a model's poses.
class SweptPoints {
 public:
  SweptPoints(const Object& object, const std::vector<bool>& isMaterialClear)
      : object_(object), isMaterialClear_(isMaterialClear) {}

  /// Adds the seen points of a pose, and returns how many there were.
  size_t add(const ModelPose& pose) {
    size_t count = 0;
    for (const Instance& instance : pose.instances) {
      if (collapses(instance.toModel, *instance.mesh)) continue;
      const std::shared_ptr<const Mesh> extent = object_.extentOf(*instance.mesh);
      const std::vector<dvec3>& points = extent ? outermostOf(*extent) : seenPointsOf(*instance.mesh);
      const dmat4 toModel = instance.toModel * translation(instance.mesh->origin);
      for (const dvec3& point : points) addPoint(transformPoint(toModel, point));
      count += points.size();
    }
    return count;
  }

  std::shared_ptr<const Mesh> take() {
    if (all_.empty()) return nullptr;
    keepOutermost(all_);
    const auto mesh = std::make_shared<Mesh>();
    mesh->setPositions(all_);
    for (const vec3& position : mesh->positions) mesh->bounds.add(dvec3(position));
    return mesh;
  }

 private:
  void addPoint(const dvec3& point) {
    if (!isFinite(vec3(point)))
      throw InputError(object_.model->where,
                       "its animation takes a vertex out of the range of numbers; export it again");
    all_.push_back(point);
    if (all_.size() == 1 << 18) keepOutermost(all_);
  }

  const std::vector<dvec3>& outermostOf(const Mesh& rigid) {
    const auto [entry, isNew] =
        outermost_.try_emplace(&rigid, rigid.positions.begin(), rigid.positions.end());
    if (isNew) keepOutermost(entry->second);
    return entry->second;
  }

  const std::vector<dvec3>& seenPointsOf(const Mesh& deformed) {
    std::vector<bool> isTaken(deformed.positions.size());
    seen_.clear();
    for (const Primitive& primitive : deformed.primitives) {
      if (isMaterialClear_[primitive.material]) continue;
      for (const uint32_t vertex : primitive.indices) {
        if (!isTaken[vertex]) seen_.emplace_back(deformed.positions[vertex]);
        isTaken[vertex] = true;
      }
    }
    return seen_;
  }

  const Object& object_;
  const std::vector<bool>& isMaterialClear_;
  std::map<const Mesh*, std::vector<dvec3>> outermost_;
  std::vector<dvec3> seen_;
  std::vector<dvec3> all_;
};

}  // namespace

std::shared_ptr<const Mesh> sweepOf(const Object& object, const std::vector<bool>& isMaterialClear) {
  const Model& model = *object.model;
  Log toldAtRest;
  SweptPoints swept(object, isMaterialClear);
  const size_t perPose = swept.add(poseModel(model, 0, PoseDetail::Positions, toldAtRest));
  // A huge mesh gets fewer samples, so that it takes a second or two at most.
  constexpr size_t affordablePoints = 10'000'000;
  for (const double time :
       model.animation->sampleTimes(std::clamp<size_t>(affordablePoints / (perPose + 1), 12, 120)))
    swept.add(poseModel(model, time, PoseDetail::Positions, toldAtRest));
  return swept.take();
}

}  // namespace headlight
