#include "core/formats/assimp/collada_clips.h"

#include "core/base/text/strings.h"
#include "core/formats/assimp/collada_samplers.h"
#include "core/formats/assimp/collada_transforms.h"

namespace headlight {
namespace {

struct ColladaClip {
  std::string name;
  std::vector<pugi::xml_node> channels;
  double start = 0;
  double end = 0;
};

std::string titleOf(pugi::xml_node node) {
  return node.attribute("name").as_string(node.attribute("id").value());
}

/// Animations nest, so channels are looked for at any depth.
void collectChannels(pugi::xml_node parent, std::vector<pugi::xml_node>& channels) {
  parent.find_node([&](pugi::xml_node node) {
    if (std::string_view(node.name()) == "channel") channels.push_back(node);
    return false;
  });
}

/// The times that a clip does not state are those of its first and last keys.
void findSpan(ColladaClip& clip, pugi::xml_node stated, const ColladaSamplers& samplers) {
  clip.start = stated.attribute("start").as_double(0);
  clip.end = stated.attribute("end").as_double(0);
  if (clip.end > clip.start && std::isfinite(clip.end - clip.start)) return;
  dvec2 span(HUGE_VAL, -HUGE_VAL);
  for (const pugi::xml_node channel : clip.channels) {
    try {
      for (const double time : samplers.timesOf(channel))
        span = {std::min(span.x, time), std::max(span.y, time)};
    } catch (const InputError&) {
      // A damaged channel harms nothing until it is played.
    }
  }
  if (!stated.attribute("start") || !std::isfinite(clip.start)) clip.start = isFinite(span) ? span.x : 0;
  clip.end = isFinite(span) ? std::max(span.y, clip.start) : clip.start;
}

/// With no <animation_clip>, all animations play together as one.
std::vector<ColladaClip> clipsOf(pugi::xml_node root, const ColladaSamplers& samplers) {
  std::vector<ColladaClip> clips;
  for (const pugi::xml_node library : root.children("library_animation_clips")) {
    for (const pugi::xml_node stated : library.children("animation_clip")) {
      ColladaClip& clip = clips.emplace_back(ColladaClip{titleOf(stated)});
      for (const pugi::xml_node instance : stated.children("instance_animation"))
        collectChannels(samplers.byUrl(instance.attribute("url").value()), clip.channels);
      findSpan(clip, stated, samplers);
    }
  }
  if (!clips.empty()) return clips;
  const pugi::xml_node first = root.child("library_animations").child("animation");
  ColladaClip all{first.next_sibling("animation").empty() ? titleOf(first) : ""};
  for (const pugi::xml_node library : root.children("library_animations"))
    collectChannels(library, all.channels);
  findSpan(all, {}, samplers);
  if (!all.channels.empty()) clips.push_back(std::move(all));
  return clips;
}

Animation animationOf(const ColladaClip& clip, const ColladaNodes& nodes, const ColladaSamplers& samplers,
                      const ModelSource& source) {
  Animation animation{.duration = clip.end - clip.start};
  std::map<std::string, ColladaTransforms> moved;
  std::vector<std::string> unplayed;
  for (const pugi::xml_node channel : clip.channels) {
    const std::string target = channel.attribute("target").value();
    const std::string id = target.substr(0, target.find('/'));
    const pugi::xml_node node = samplers.byUrl("#" + id);
    const std::string_view kind = node.name();
    // A model's cameras and lights are not read.
    if (kind == "camera" || kind == "light") continue;
    const bool isPlayed =
        kind == "node" &&
        moved.try_emplace(id, node, samplers.file()).first->second.animate(channel, samplers);
    if (!isPlayed) {
      unplayed.push_back(target);
      continue;
    }
    for (const double time : samplers.timesOf(channel)) animation.keyTimes.push_back(time - clip.start);
  }
  for (const auto& entry : moved) {
    for (auto [node, end] = nodes.equal_range(entry.first); node != end; ++node) {
      animation.tracks.emplace_back(
          [index = node->second, transforms = entry.second, start = clip.start](
              double time, ModelState& state) { transforms.apply(start + time, state.changeNode(index)); });
    }
  }
  if (!unplayed.empty()) {
    source.log().warn(source.at(),
                      "the animation also changes {}, which is not played; export it as glTF for that",
                      quotedList(unplayed, 3));
  }
  return animation;
}

}  // namespace

void addColladaClips(Model& model, const ColladaNodes& nodes, const XmlFile& file,
                     const ModelSource& source) {
  const ColladaSamplers samplers(file);
  const std::vector<ColladaClip> clips = clipsOf(file.document().document_element(), samplers);
  for (const ColladaClip& clip : clips) model.clips.push_back({clip.name, clip.end - clip.start});
  if (const std::optional<size_t> chosen = source.chosenClip(model.clips))
    model.animation = animationOf(clips[*chosen], nodes, samplers, source);
}

}  // namespace headlight
