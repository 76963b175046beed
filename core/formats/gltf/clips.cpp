#include "core/formats/gltf/clips.h"

#include "core/formats/gltf/accessors.h"

namespace headlight::gltf {
namespace {

struct AnimatedPath {
  const char* name;
  Channel::Property property;
  /// The numbers in one value, or 0 for any count.
  size_t width;
};

constexpr auto animatedPaths =
    std::to_array<AnimatedPath>({{"translation", Channel::Property::Translation, 3},
                                 {"rotation", Channel::Property::Rotation, 4},
                                 {"scale", Channel::Property::Scale, 3},
                                 {"weights", Channel::Property::MorphWeights, 0}});

Channel readChannel(File& file, const Json& sampler, size_t node, const AnimatedPath& path) {
  using enum Channel::Interpolation;
  const Json& kind = member(sampler, "interpolation");
  Channel channel{node, path.property, kind == "STEP" ? Step : kind == "CUBICSPLINE" ? CubicSpline : Linear};
  channel.times = readFloats(file, sampler.at("input")).values;
  channel.values = readFloats(file, sampler.at("output")).values;

  const std::vector<float>& times = channel.times;
  const auto isTime = [](float time) { return std::isfinite(time); };
  if (times.empty() || !std::all_of(times.begin(), times.end(), isTime) ||
      !std::is_sorted(times.begin(), times.end()))
    throw Malformed("the times of an animation do not rise");
  const size_t values = times.size() * (channel.interpolation == CubicSpline ? 3 : 1);
  const size_t width = path.width != 0 ? path.width : channel.values.size() / values;
  if (channel.values.size() != values * width)
    throw Malformed("an animation has {} numbers for {} keys of {}", channel.values.size(), times.size(),
                    path.name);
  return channel;
}

}  // namespace

std::vector<Clip> readClips(File& file, const std::vector<std::optional<size_t>>& modelNodes) {
  std::vector<Clip> clips;
  for (const Json& animation : member(file.root(), "animations")) {
    Clip& clip = clips.emplace_back();
    clip.name = nameOf(animation);
    for (const Json& channel : member(animation, "channels")) {
      const Json& target = member(channel, "target");
      const auto* path =
          std::find_if(animatedPaths.begin(), animatedPaths.end(),
                       [&](const AnimatedPath& each) { return member(target, "path") == each.name; });
      if (path == animatedPaths.end() || !target.contains("node")) continue;
      file.item("nodes", target.at("node"));
      if (const std::optional<size_t> node = modelNodes[whole(target.at("node"))])
        clip.channels.push_back(
            readChannel(file, animation.at("samplers").at(whole(channel.at("sampler"))), *node, *path));
    }
  }
  return clips;
}

}  // namespace headlight::gltf
