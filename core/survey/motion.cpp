#include "core/survey/motion.h"

#include <set>
#include <tuple>

#include "core/base/text/strings.h"

namespace headlight {
namespace {

/// A ball round what a node moves, in the node's own space.
struct Ball {
  dvec3 centre{0};
  double radius = 0;
};

std::vector<Ball> reachesOf(const Model& model) {
  std::vector<Ball> reaches(model.nodes.size());
  for (size_t i = 0; i < model.nodes.size(); ++i) {
    const ModelNode& node = model.nodes[i];
    Bounds box;
    for (const size_t index : node.meshes) {
      const auto& [mesh, targets, weightSets, isRigid] = model.meshes[index];
      for (size_t vertex = 0; vertex < mesh->positions.size(); ++vertex) {
        const dvec3 point = mesh->origin + dvec3(mesh->positions[vertex]);
        box.add(point);
        if (!node.skin || model.skins[*node.skin].joints.empty()) continue;
        for (size_t slot = 0; slot < 4 * weightSets.size(); ++slot) {
          const double weight = weightSets[slot / 4].weights[vertex][static_cast<int>(slot % 4)];
          if (weight == 0) continue;
          const Skin::Joint& joint =
              model.skins[*node.skin].joints[weightSets[slot / 4].joints[vertex][static_cast<int>(slot % 4)]];
          double& radius = reaches[joint.node].radius;
          radius = std::max(radius, weight * glm::length(transformPoint(joint.inverseBind, point)));
        }
      }
    }
    if (!box.empty() && !node.skin)
      reaches[i] = {box.centre(), std::max(reaches[i].radius, largest(box.size()) / 2)};
  }
  return reaches;
}

/// Sums up how a model's poses differ from its rest.
class MotionMeter {
 public:
  MotionMeter(const Model& model, const dmat4& toWorld, double size)
      : model_(model), toWorld_(toWorld), size_(size), reaches_(reachesOf(model)) {
    // A socket or the tip of a bone moves no surface, but what a game attaches there does move.
    for (size_t i = 0; i < reaches_.size(); ++i) {
      const double scale = glm::length(dvec3((toWorld * model.rest.nodeToModel[i])[0]));
      if (scale > 0) reaches_[i].radius = std::max(reaches_[i].radius, size / 50 / scale);
    }
  }

  void add(const ModelPose& pose, size_t span, double share) {
    span_ = span;
    share_ = share;
    for (size_t i = 0; i < model_.nodes.size(); ++i) {
      const dmat4 change = pose.nodeToModel[i] - model_.rest.nodeToModel[i];
      if (change == dmat4(0)) continue;
      const dmat3 turn = dmat3(toWorld_ * change) * reaches_[i].radius;
      addTo({Kind::Node, i, 0},
            {transformPoint(toWorld_ * change, reaches_[i].centre), turn[0], turn[1], turn[2]});
    }
    for (const auto& [index, node] : pose.nodes) addOwnChanges(index, node);
    for (const auto& [index, material] : pose.materials) addMaterial(index, material);
    const auto glow = [&](const ModelLight& light) {
      return (dvec3(light.color) + std::log1p(std::max(light.intensity, 0.0))) * size_;
    };
    for (size_t i = 0; i < pose.lights.size(); ++i)
      addTo({Kind::Light, pose.lights[i].node, i}, {glow(pose.lights[i]) - glow(model_.rest.lights[i])});
  }

  void moveInto(Motion& motion) {
    for (auto& [key, values] : sums_) {
      const auto [kind, index, number] = key;
      const auto isMoving = [&](const dvec3& value) { return glm::length(value) > size_ * 1e-7; };
      if (std::ranges::none_of(values, isMoving)) continue;
      const std::string name =
          kind == Kind::Material
              ? fmt::format("the {} of material {}", materialParameters[number].name, index)
          : kind == Kind::Node  ? nameOf(index)
          : kind == Kind::Shown ? "the visibility of " + nameOf(index)
          : kind == Kind::Light ? "the light of " + nameOf(index)
                                : fmt::format("morph target {} of {}", number, nameOf(index));
      motion.tracks.push_back({name, std::move(values)});
    }
    for (const size_t node : driven_) motion.driven.push_back(nameOf(node));
  }

 private:
  enum class Kind { Node, Shown, Morph, Material, Light };
  using Key = std::tuple<Kind, size_t, size_t>;

  std::string nameOf(size_t node) const {
    return model_.nodes[node].name.empty() ? fmt::format("node {}", node) : quote(model_.nodes[node].name);
  }

  void addOwnChanges(size_t index, const ModelNode& node) {
    driven_.insert(index);
    const ModelNode& atRest = model_.nodes[index];
    if (node.isVisible != atRest.isVisible) addTo({Kind::Shown, index, 0}, {dvec3(size_, 0, 0)});
    const dmat3 toWorld(toWorld_ * model_.rest.nodeToModel[index]);
    for (size_t target = 0; target < node.morphWeights.size(); ++target) {
      const double weight =
          node.morphWeights[target] - (target < atRest.morphWeights.size() ? atRest.morphWeights[target] : 0);
      if (weight == 0) continue;
      const Bounds& offsets = offsetsOf(index, target);
      addTo({Kind::Morph, index, target}, {toWorld * offsets.min * weight, toWorld * offsets.max * weight});
    }
  }

  void addMaterial(size_t index, const Material& material) {
    const Material& atRest = model_.materials[index];
    for (const Parameter parameter : Parameter::all()) {
      const dmat3 placing =
          dmat3(material.map(parameter).uvTransform - atRest.map(parameter).uvTransform) * size_;
      addTo({Kind::Material, index, parameter.index()},
            {dvec3(material.color(parameter) - atRest.color(parameter)) * size_, placing[0], placing[1],
             placing[2]});
    }
  }

  const Bounds& offsetsOf(size_t node, size_t target) {
    const auto [entry, isNew] = offsets_.try_emplace({node, target}, Bounds{dvec3(0), dvec3(0)});
    if (!isNew) return entry->second;
    for (const size_t mesh : model_.nodes[node].meshes) {
      const std::vector<Mesh>& targets = model_.meshes[mesh].morphTargets;
      if (target >= targets.size()) continue;
      for (const vec3& offset : targets[target].positions) entry->second.add(dvec3(offset));
    }
    return entry->second;
  }

  void addTo(const Key& key, const std::vector<dvec3>& values) {
    std::vector<dvec3>& sums = sums_.try_emplace(key, values.size() * Motion::spans, dvec3(0)).first->second;
    for (size_t i = 0; i < values.size(); ++i) {
      if (isFinite(values[i]))
        sums[i * Motion::spans + span_] += glm::clamp(values[i], -size_ * 1e6, size_ * 1e6) * share_;
    }
  }

  const Model& model_;
  dmat4 toWorld_;
  double size_;
  std::vector<Ball> reaches_;
  size_t span_ = 0;
  double share_ = 1;
  std::map<Key, std::vector<dvec3>> sums_;
  std::map<std::pair<size_t, size_t>, Bounds> offsets_;
  std::set<size_t> driven_;
};

struct Gap {
  double distance = 0;
  size_t span = 0;
};

/// A track with no values stands still. It stops looking once the gap passes `enough`.
Gap gapBetween(const Motion::Track& track, const Motion::Track& other, double enough = HUGE_VAL) {
  Gap gap;
  for (size_t i = 0; i < std::max(track.values.size(), other.values.size()) && gap.distance <= enough; ++i) {
    const auto valueOf = [&](const Motion::Track& each) {
      return i < each.values.size() ? each.values[i] : dvec3(0);
    };
    const double distance = glm::distance(valueOf(track), valueOf(other));
    if (distance > gap.distance) gap = {distance, i % Motion::spans};
  }
  return gap;
}

}  // namespace

Motion motionOf(const Model& model, const dmat4& toWorld, double size) {
  Motion motion{.duration = model.animation->duration};
  // About one sample for each frame at 60 a second. The odd factors keep the count, and the side of a step
  // that a sample falls on, from depending on how round times were rounded.
  const auto samples =
      static_cast<size_t>(std::clamp(std::exp2(std::ceil(std::log2(motion.duration * 4.37))), 8.0, 512.0));
  constexpr double offset = 2 - std::numbers::phi;
  MotionMeter meter(model, toWorld, size);
  Log toldAtRest;
  for (size_t i = 0; i < Motion::spans * samples; ++i) {
    const double time =
        motion.duration * (static_cast<double>(i) + offset) / static_cast<double>(Motion::spans * samples);
    meter.add(poseModel(model, time, PoseDetail::Nodes, toldAtRest), i / samples,
              1.0 / static_cast<double>(samples));
  }
  meter.moveInto(motion);
  return motion;
}

std::optional<MotionChange> motionChange(const Motion& before, const Motion& now, double limit) {
  std::optional<MotionChange> change;
  const Motion::Track still;
  for (const auto& [own, other] : {std::pair(&before, &now), std::pair(&now, &before)}) {
    std::map<std::string_view, const Motion::Track*> byName;
    for (const Motion::Track& track : other->tracks) byName.emplace(track.name, &track);
    for (const Motion::Track& track : own->tracks) {
      const auto namesake = byName.find(track.name);
      const Gap gap = gapBetween(track, namesake != byName.end() ? *namesake->second : still);
      const auto isAlike = [&](const Motion::Track& each) {
        return gapBetween(track, each, limit).distance <= limit;
      };
      if (gap.distance <= limit || isAlike(still) || std::ranges::any_of(other->tracks, isAlike)) continue;
      if (!change) change = {track.name};
      if (gap.distance <= change->distance) continue;
      change->distance = gap.distance;
      change->time = before.duration * (static_cast<double>(gap.span) + 0.5) / Motion::spans;
    }
  }
  return change;
}

}  // namespace headlight
