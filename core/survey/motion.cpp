#include "core/survey/motion.h"

#include <set>
#include <tuple>

#include "core/base/text/strings.h"
#include "core/survey/reach.h"

namespace headlight {
namespace {

/// Sums up how a model's poses differ from its rest.
class MotionMeter {
 public:
  MotionMeter(const Model& model, const dmat4& toWorld, double size)
      : model_(model), toWorld_(toWorld), size_(size), reaches_(reachOfNodes(model)) {
    // A socket or the tip of a bone moves no surface, but what a game attaches there does move.
    for (size_t i = 0; i < reaches_.size(); ++i) {
      const double scale = glm::length(dvec3((toWorld * model.rest.nodeToModel[i])[0]));
      if (scale > 0) reaches_[i].radius = std::max(reaches_[i].radius, size / 50 / scale);
    }
  }

  /// One of the poses in a span, and its share of the span.
  struct Moment {
    size_t span = 0;
    double share = 1;
    bool isSpot = false;
  };

  void add(const ModelPose& pose, const Moment& moment) {
    moment_ = moment;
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
    for (auto& [key, track] : tracks_) {
      if (std::ranges::none_of(track.peaks, [&](const dvec3& peak) { return peak.x > size_ * 1e-7; }))
        continue;
      const Bounds box = describe(key, track).transformed(toWorld_);
      if (!box.empty()) track.reach = {box.min, box.max};
      motion.tracks.push_back(std::move(track));
    }
    for (const size_t node : driven_) motion.driven.push_back(nameOf(node));
  }

 private:
  enum class Kind { Node, Shown, Morph, Material, Light };
  using Key = std::tuple<Kind, size_t, size_t>;

  std::string nameOf(size_t node) const {
    return model_.nodes[node].name.empty() ? fmt::format("node {}", node) : quote(model_.nodes[node].name);
  }

  /// Names the track, and returns its reach in the model's space.
  Bounds describe(const Key& key, Motion::Track& track) {
    const auto [kind, index, number] = key;
    track.isLength = kind == Kind::Node || kind == Kind::Morph;
    if (kind == Kind::Material) {
      track.name = fmt::format("the {} of material {}", materialParameters[number].name, index);
      Bounds box;
      for (const Instance& instance : model_.rest.instances) {
        if (std::ranges::count(instance.mesh->primitives, index, &Primitive::material) > 0)
          box.add(reaches_[instance.node].box);
      }
      return box;
    }
    if (kind == Kind::Morph) {
      track.name = fmt::format("morph target {} of {}", number, nameOf(index));
      const dvec3 centre = transformPoint(model_.rest.nodeToModel[index], morphOf(index, number).centre);
      return {centre, centre};
    }
    track.name = (kind == Kind::Shown   ? "the visibility of "
                  : kind == Kind::Light ? "the light of "
                                        : "") +
                 nameOf(index);
    return reaches_[index].box;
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
      const Bounds& offsets = morphOf(index, target).offsets;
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

  const MorphReach& morphOf(size_t node, size_t target) {
    const auto [entry, isNew] = morphs_.try_emplace({node, target});
    if (isNew) entry->second = reachOfMorph(model_, node, target);
    return entry->second;
  }

  void addTo(const Key& key, const std::vector<dvec3>& state) {
    constexpr size_t spots = Motion::spans / Motion::spansPerSpot;
    Motion::Track& track = tracks_[key];
    track.means.resize(state.size() * Motion::spans, dvec3(0));
    track.spots.resize(state.size() * spots, dvec3(0));
    track.peaks.resize(Motion::spans, dvec3(0));
    const auto [span, share, isSpot] = moment_;
    for (size_t i = 0; i < state.size(); ++i) {
      const dvec3 value = isFinite(state[i]) ? glm::clamp(state[i], -size_ * 1e6, size_ * 1e6) : dvec3(0);
      track.means[i * Motion::spans + span] += value * share;
      track.peaks[span].x = std::max(track.peaks[span].x, glm::length(value));
      if (isSpot) track.spots[i * spots + span / Motion::spansPerSpot] = value;
    }
  }

  const Model& model_;
  dmat4 toWorld_;
  double size_;
  std::vector<NodeReach> reaches_;
  Moment moment_;
  std::map<Key, Motion::Track> tracks_;
  std::map<std::pair<size_t, size_t>, MorphReach> morphs_;
  std::set<size_t> driven_;
};

}  // namespace

Motion motionOf(const Model& model, const dmat4& toWorld, double size) {
  Motion motion{.duration = model.animation->duration};
  // About one sample for each frame at 60 a second. The odd factors keep the count, and the side of a step
  // that a sample falls on, from depending on how round times were rounded.
  const auto samples =
      static_cast<size_t>(std::clamp(std::exp2(std::ceil(std::log2(motion.duration * 4.37))), 8.0, 2048.0));
  constexpr double offset = 2 - std::numbers::phi;
  MotionMeter meter(model, toWorld, size);
  Log toldAtRest;
  const auto count = static_cast<double>(samples);
  for (size_t span = 0; span < Motion::spans; ++span) {
    // The spots lie unevenly in their spans, so that no rhythm can hide from them all.
    const auto spot = static_cast<size_t>(std::fmod(static_cast<double>(span + 1) * offset, 1) * count);
    for (size_t i = 0; i < samples; ++i) {
      const double time = motion.duration *
                          (static_cast<double>(span) + (static_cast<double>(i) + offset) / count) /
                          Motion::spans;
      meter.add(poseModel(model, time, PoseDetail::Nodes, toldAtRest),
                {span, 1 / count, span % Motion::spansPerSpot == 0 && i == spot});
    }
  }
  meter.moveInto(motion);
  return motion;
}

}  // namespace headlight
