#include "core/formats/fbx/stacks.h"

#include "core/base/text/strings.h"

namespace headlight::fbx {
namespace {

std::vector<const Object*> stacksOf(const Document& document) {
  std::vector<const Object*> stacks;
  for (const Object& object : document.objects()) {
    if (object.is("AnimationStack")) stacks.push_back(&object);
  }
  return stacks;
}

std::vector<const Object*> curvesOf(const Object& stack) {
  std::vector<const Object*> curves;
  const auto once = [](const std::vector<const Object*>& list) { return std::set(list.begin(), list.end()); };
  for (const Object* layer : once(stack.all("AnimationLayer"))) {
    for (const Object* node : once(layer->all("AnimationCurveNode"))) {
      for (const Object* curve : node->all("AnimationCurve")) curves.push_back(curve);
    }
  }
  return curves;
}

/// A stack's start and its end in seconds: as stated, or else from its first key to its last.
dvec2 spanOf(const Object& stack, const Document& document) {
  dvec2 ticks(stack.properties.number("LocalStart", 0), stack.properties.number("LocalStop", 0));
  if (ticks.y > ticks.x) return ticks / ticksPerSecond(document);
  ticks = {HUGE_VAL, -HUGE_VAL};
  for (const Object* curve : curvesOf(stack)) {
    try {
      for (const double tick : (*curve->element)["KeyTime"].array(document.source()))
        ticks = {std::min(ticks.x, tick), std::max(ticks.y, tick)};
    } catch (const InputError&) {
      // A damaged curve harms nothing until it is played.
    }
  }
  return isFinite(ticks) ? ticks / ticksPerSecond(document) : dvec2(0);
}

bool isPlayed(const Object& object, std::string_view property) {
  return object.is("Model") ? property.starts_with("Lcl ") || property == "Visibility"
                            : property == "DeformPercent";
}

/// `upperLayer` is null for the base layer.
void warnOfUnplayed(const Object& target, std::string_view property, const Object* upperLayer,
                    const ModelSource& source) {
  if (target.is("Material") || target.is("Texture"))
    source.log().warn(source.at(),
                      "the animation of its materials is not played; export it as glTF for that");
  if (upperLayer != nullptr && property == "Lcl Rotation" &&
      upperLayer->properties.number("RotationAccumulationMode", 0) == 0)
    source.log().warn(source.at(),
                      "its layers of rotation are blended angle by angle, which may bend it wrongly; bake "
                      "the animation on export");
}

/// How a layer above the base is blended. The result has no curves yet.
AnimatedProperty::Layer blendingOf(const Object& layer, std::string_view property) {
  const bool adds = layer.properties.number("BlendMode", 0) == 0;
  return {.weight = std::clamp(layer.properties.number("Weight", 100) / 100, 0.0, 1.0),
          .adds = adds,
          .multiplies =
              adds && property == "Lcl Scaling" && layer.properties.number("ScaleAccumulationMode", 0) == 0};
}

/// A number that has no curve may have a constant of the curve node's.
std::array<Curve, 3> readCurves(const Object& curveNode, std::string_view property, const std::string& place,
                                const Document& document) {
  std::array<Curve, 3> curves;
  const bool isVector = property.starts_with("Lcl ");
  for (size_t i = 0; i < (isVector ? 3 : 1); ++i) {
    const std::string channel = isVector ? fmt::format("d|{}", "XYZ"[i]) : fmt::format("d|{}", property);
    for (const auto& [object, slot] : curveNode.sources) {
      if (slot == channel && object->is("AnimationCurve") && curves[i].keys.empty())
        curves[i] = readCurve(*object->element, place, document);
    }
    if (curves[i].keys.empty() && curveNode.properties.hasOwn(channel))
      curves[i].keys = {{{0, curveNode.properties.number(channel, 0)}}};
  }
  return curves;
}

}  // namespace

std::vector<Clip> listClips(const Document& document) {
  const std::vector<const Object*> stacks = stacksOf(document);
  std::vector<Clip> clips;
  if (std::all_of(stacks.begin(), stacks.end(), [](const Object* stack) { return curvesOf(*stack).empty(); }))
    return clips;
  for (const Object* stack : stacks) {
    const dvec2 span = spanOf(*stack, document);
    clips.push_back({std::string(stack->name), span.y - span.x});
  }
  return clips;
}

dvec3 AnimatedProperty::at(double time, dvec3 atRest) const {
  dvec3 value = atRest;
  for (const Layer& layer : layers) {
    for (int i = 0; i < 3; ++i) {
      const Curve& curve = layer.curves[static_cast<size_t>(i)];
      if (curve.keys.empty()) continue;
      const double own = curve.at(time);
      value[i] = layer.multiplies ? value[i] * std::copysign(std::pow(std::abs(own), layer.weight), own)
                 : layer.adds     ? value[i] + own * layer.weight
                                  : std::lerp(value[i], own, layer.weight);
    }
  }
  return value;
}

bool AnimatedProperty::leaves(double atRest) const {
  return layers.size() > 1 || std::any_of(layers[0].curves[0].keys.begin(), layers[0].curves[0].keys.end(),
                                          [&](const Curve::Key& key) { return key.point.y != atRest; });
}

Stack::Stack(const Document& document, size_t index) {
  const Object& stack = *stacksOf(document)[index];
  name_ = stack.name;
  const double start = spanOf(stack, document).x;
  std::set<const Object*> added;
  for (const Object* layer : stack.all("AnimationLayer")) {
    if (layer->properties.number("Mute", 0) == 0 && added.insert(layer).second)
      addLayer(*layer, added.size() == 1, start, document);
  }
}

void Stack::addLayer(const Object& layer, bool isBase, double start, const Document& document) {
  const std::vector<const Object*> listed = layer.all("AnimationCurveNode");
  const std::set members(listed.begin(), listed.end());
  for (const Object& target : document.objects()) {
    for (const auto& [curveNode, property] : target.sources) {
      if (property.empty() || !members.contains(curveNode)) continue;
      if (!curveNode->all("AnimationCurve").empty())
        warnOfUnplayed(target, property, isBase ? nullptr : &layer, document.source());
      if (!isPlayed(target, property)) continue;
      AnimatedProperty::Layer& own = properties_[{&target, property}].layers.emplace_back(
          isBase ? AnimatedProperty::Layer() : blendingOf(layer, property));
      const std::string place =
          fmt::format("in {}, the curve of {} of {}", quote(name_), quote(property), quote(target.name));
      own.curves = readCurves(*curveNode, property, place, document);
      for (Curve& curve : own.curves) addKeyTimes(curve, start);
    }
  }
}

void Stack::addKeyTimes(Curve& curve, double start) {
  for (Curve::Key& key : curve.keys) keyTimes_.push_back(key.point.x -= start);
}

const AnimatedProperty* Stack::find(const Object& object, std::string_view property) const {
  const auto found = properties_.find({&object, property});
  return found != properties_.end() ? &found->second : nullptr;
}

}  // namespace headlight::fbx
