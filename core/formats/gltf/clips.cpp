#include "core/formats/gltf/clips.h"

#include "core/base/text/strings.h"
#include "core/formats/gltf/accessors.h"
#include "core/formats/gltf/attachments.h"
#include "core/formats/gltf/materials.h"
#include "core/formats/gltf/pointer.h"
#include "core/model/channel.h"

namespace headlight::gltf {
namespace {

double lastTimeOf(File& file, const Json& sampler) {
  const Json& input = member(sampler, "input");
  const Json& most = member(file.item("accessors", input), "max");
  if (most.is_array() && most.size() == 1 && most[0].is_number()) return most[0].get<float>();
  const std::vector<float> times = readFloats(file, input).values;
  return times.empty() || !std::isfinite(times.back()) ? 0 : times.back();
}

/// `width` is the count of numbers in one value.
Channel readSampler(File& file, const Json& sampler, size_t width) {
  using enum Channel::Interpolation;
  const Json& kind = member(sampler, "interpolation");
  if (!kind.is_null() && kind != "STEP" && kind != "LINEAR" && kind != "CUBICSPLINE")
    throw Malformed("{} is not an interpolation", quote(kind.dump()));
  Channel channel{.interpolation = kind == "STEP" ? Step : kind == "CUBICSPLINE" ? CubicSpline : Linear};
  channel.times = readFloats(file, member(sampler, "input")).values;
  channel.values = readFloats(file, member(sampler, "output")).values;

  const std::vector<float>& times = channel.times;
  const auto areFinite = [](const std::vector<float>& numbers) {
    return std::all_of(numbers.begin(), numbers.end(), [](float each) { return std::isfinite(each); });
  };
  if (times.empty()) throw Malformed("it has no keys");
  if (!areFinite(times) || !areFinite(channel.values)) throw Malformed("a key is infinite or not a number");
  if (const auto early = std::is_sorted_until(times.begin(), times.end()); early != times.end()) {
    throw Malformed("its keys are out of order: key {} at {:g} s follows one at {:g} s",
                    early - times.begin(), *early, early[-1]);
  }
  const size_t needed = times.size() * width * (channel.interpolation == CubicSpline ? 3 : 1);
  if (channel.values.size() != needed) {
    throw Malformed("its counts disagree: the input has {}, so the output needs {}, and it has {}",
                    counted(times.size(), "key"), counted(needed, "number"), channel.values.size());
  }
  return channel;
}

void setNodeValue(ModelNode& node, const std::string& property, const std::vector<double>& value) {
  if (property == "weights") {
    node.morphWeights = value;
  } else if (property == nodeVisibility) {
    node.isVisible = value[0] != 0;
  } else if (property.starts_with("weights/")) {
    const auto index = static_cast<size_t>(parseInteger(split(property, '/')[1]).value_or(0));
    node.morphWeights.resize(std::max(node.morphWeights.size(), index + 1));
    node.morphWeights[index] = value[0];
  } else {
    // glTF forbids moving a node that has a matrix, but some exporters do.
    if (const dmat4* matrix = std::get_if<dmat4>(&node.transform)) node.transform = Trs::of(*matrix);
    Trs& trs = std::get<Trs>(node.transform);
    if (property == "translation") trs.translation = {value[0], value[1], value[2]};
    if (property == "rotation") trs.rotation = {value[0], value[1], value[2], value[3]};
    if (property == "scale") trs.scale = {value[0], value[1], value[2]};
  }
}

/// A material, a light or a camera with the channels that point into it. It is read anew for each moment.
struct AnimatedJson {
  Json atRest;
  std::vector<std::pair<Json::json_pointer, Channel>> channels;

  Json at(double time) const {
    Json json = atRest;
    for (const auto& [place, channel] : channels) {
      const std::vector<double> value = channel.at(time);
      json[place] = value.size() == 1 ? Json(value[0]) : Json(value);
    }
    return json;
  }
};

std::vector<size_t> indicesOf(const std::multimap<size_t, size_t>& map, size_t fileIndex) {
  std::vector<size_t> indices;
  for (auto [entry, end] = map.equal_range(fileIndex); entry != end; ++entry)
    indices.push_back(entry->second);
  return indices;
}

class AnimationReader {
 public:
  AnimationReader(File& file, size_t index, const ClipTargets& targets)
      : file_(file),
        json_(file.item("animations", index)),
        place_(fmt::format("animations[{}]", index)),
        targets_(targets) {}

  Animation read(double duration) {
    animation_.duration = duration;
    size_t number = 0;
    for (const Json& channel : member(json_, "channels"))
      addChannel(channel, fmt::format("{}.channels[{}]", place_, number++));
    for (auto& [owner, animated] : pointedAt_) addTrack(owner.first, owner.second, std::move(animated));
    if (!undrawn_.empty()) {
      file_.source().log().warn(
          file_.source().at(),
          "the animation also changes {}, which is not played; bake that into the geometry or leave it out",
          quotedList(undrawn_, 3));
    }
    return std::move(animation_);
  }

 private:
  void addChannel(const Json& json, const std::string& place) {
    const Pointer pointer = within(place, [&] { return pointerOf(json); });
    const std::optional<size_t> width = within(place, [&] { return widthAt(file_, pointer); });
    if (!width && !pointer.text.empty()) undrawn_.push_back(pointer.text);
    if (width.value_or(0) == 0) return;
    const Json& samplers = member(json_, "samplers");
    const size_t sampler = within(place, [&] { return whole(member(json, "sampler")); });
    if (sampler >= samplers.size())
      throw Malformed("{}: sampler {} is out of range: the animation has {}", place, sampler,
                      samplers.size());
    Channel channel = within(fmt::format("{}.samplers[{}]", place_, sampler),
                             [&] { return readSampler(file_, samplers.at(sampler), *width); });
    if (inputs_.insert(whole(samplers.at(sampler).at("input"))).second)
      animation_.keyTimes.insert(animation_.keyTimes.end(), channel.times.begin(), channel.times.end());
    if (pointer.owner == Pointer::Owner::Node) return addNodeTrack(pointer, std::move(channel));
    const auto [entry, isNew] = pointedAt_.try_emplace({pointer.owner, pointer.index});
    if (isNew) entry->second.atRest = ownerOf(file_, pointer);
    entry->second.channels.emplace_back(Json::json_pointer("/" + pointer.property), std::move(channel));
  }

  void addNodeTrack(const Pointer& pointer, Channel channel) {
    channel.isRotation = pointer.property == "rotation";
    if (pointer.property == nodeVisibility && channel.interpolation == Channel::Interpolation::Linear)
      channel.interpolation = Channel::Interpolation::Step;
    animation_.tracks.emplace_back([nodes = indicesOf(targets_.nodes, pointer.index),
                                    property = pointer.property,
                                    keys = std::move(channel)](double time, ModelState& state) {
      for (const size_t node : nodes) setNodeValue(state.changeNode(node), property, keys.at(time));
    });
    // A light may hang on the node.
    animation_.changesLights = animation_.changesLights || pointer.property == nodeVisibility;
  }

  void addTrack(Pointer::Owner owner, size_t index, AnimatedJson animated) {
    using enum Pointer::Owner;
    const std::vector<size_t> indices =
        owner == Material ? std::vector{index + 1}
                          : indicesOf(owner == Light ? targets_.lights : targets_.cameras, index);
    animation_.changesMaterials = animation_.changesMaterials || owner == Material;
    animation_.changesLights = animation_.changesLights || owner == Light;
    animation_.tracks.emplace_back(
        [owner, indices, source = std::move(animated)](double time, ModelState& state) {
          const Json json = source.at(time);
          for (const size_t i : indices) {
            if (owner == Material) readAnimatedValues(json, state.changeMaterial(i));
            if (owner == Light) state.lights[i] = readLight(json, state.lights[i].node);
            if (owner == Camera) readLens(json, state.cameras[i]);
          }
        });
  }

  File& file_;
  const Json& json_;
  std::string place_;
  const ClipTargets& targets_;
  std::set<size_t> inputs_;
  std::map<std::pair<Pointer::Owner, size_t>, AnimatedJson> pointedAt_;
  std::vector<std::string> undrawn_;
  Animation animation_;
};

}  // namespace

std::vector<Clip> listClips(File& file) {
  std::vector<Clip> clips;
  for (const Json& animation : member(file.root(), "animations")) {
    Clip& clip = clips.emplace_back(Clip{nameOf(animation)});
    for (const Json& sampler : member(animation, "samplers")) {
      try {
        clip.duration = std::max(clip.duration, lastTimeOf(file, sampler));
      } catch (const std::runtime_error&) {
        // readAnimation reports the fault if the clip is played.
      } catch (const Json::exception&) {
      }
    }
  }
  return clips;
}

std::set<size_t> morphedNodes(const Json& animation) {
  std::set<size_t> nodes;
  for (const Json& channel : member(animation, "channels")) {
    try {
      const Pointer pointer = pointerOf(channel);
      if (pointer.owner == Pointer::Owner::Node && pointer.property.starts_with("weights"))
        nodes.insert(pointer.index);
    } catch (const Malformed&) {
      // readAnimation reports the fault, with its place.
    }
  }
  return nodes;
}

Animation readAnimation(File& file, size_t index, double duration, const ClipTargets& targets) {
  return AnimationReader(file, index, targets).read(duration);
}

}  // namespace headlight::gltf
