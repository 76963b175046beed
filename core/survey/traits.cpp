#include "core/survey/traits.h"

#include "core/base/text/strings.h"

namespace headlight {
namespace {

using Numbers = std::vector<double>;

std::string valueName(Parameter parameter) {
  return std::string(parameter->key.name.empty() ? parameter->name : parameter->key.name);
}

/// Four digits keep a record short, and are finer than any tolerance.
Numbers numbersOf(Parameter parameter, const vec3& value) {
  Numbers numbers(parameter->type == ParameterType::Color ? 3 : 1);
  for (size_t i = 0; i < numbers.size(); ++i)
    numbers[i] = roundedTo(std::clamp(value[static_cast<int>(i)], -1e30F, 1e30F), 4);
  return numbers;
}

/// Gives a trait's numbers. It is null for a switch that is off, or an image that is not there.
const Numbers* traitOrDefault(const Traits& traits, const std::string& name) {
  static const Traits defaults = [] {
    Traits all;
    for (const Parameter parameter : Parameter::all())
      all[valueName(parameter)] = numbersOf(parameter, vec3(parameter->byDefault));
    return all;
  }();
  for (const Traits* source : {&traits, &defaults}) {
    if (const auto found = source->find(name); found != source->end()) return &found->second;
  }
  return nullptr;
}

bool traitDiffers(const Traits& before, const Traits& now, const std::string& name, int levels) {
  const Numbers* old = traitOrDefault(before, name);
  const Numbers* current = traitOrDefault(now, name);
  if (old == nullptr || current == nullptr || old->size() == 2)
    return old == nullptr || current == nullptr || *old != *current;
  return !std::ranges::equal(*old, *current, [&](double a, double b) {
    return std::abs(a - b) <= (levels + 0.5) / 255 * std::max(1.0, std::abs(a));
  });
}

std::string traitInWords(const Numbers& numbers) {
  if (numbers.size() == 1) return fmt::format("{:g}", numbers[0]);
  if (numbers.size() == 2) return fmt::format("{:g}x{:g}", numbers[0], numbers[1]);
  if (numbers.size() != 3) return "on";
  const dvec3 color(numbers[0], numbers[1], numbers[2]);
  if (largest(color) > 1) return fmt::format("({:g}, {:g}, {:g})", color.r, color.g, color.b);
  const Pixel pixel = toPixel(vec4(color, 1));
  return fmt::format("#{:02x}{:02x}{:02x}", pixel.r, pixel.g, pixel.b);
}

}  // namespace

std::string mapName(Parameter parameter) {
  return parameter->map.key.name.empty() ? valueName(parameter) + "_map"
                                         : std::string(parameter->map.key.name);
}

Traits traitsOf(const Material& material, const Mesh& mesh) {
  const bool hasColors = material.hasVertexColorsOn(mesh);
  Traits traits;
  for (const Parameter parameter : Parameter::all()) {
    const vec3 value =
        parameter == Parameter("diffuse") ? material.diffuseOf(hasColors) : material.color(parameter);
    if (value != vec3(parameter->byDefault)) traits[valueName(parameter)] = numbersOf(parameter, value);
  }
  for (const auto& [parameter, map] : material.maps) {
    if (!map.image->damage().empty()) throw InputError(map.image->damage());
    const dvec2 size = map.image->size();
    if (!mesh.uvs.empty()) traits[mapName(parameter)] = {size.x, size.y};
  }
  const bool showsAlpha = material.alphaMode != AlphaMode::Opaque && hasAlpha(material, mesh);
  for (const auto& [name, isOn] : {std::pair("vertex colours", hasColors),
                                   {"back-face culling", material.frontOnly},
                                   {"unlit shading", material.unlit},
                                   {"alpha blending", showsAlpha && material.alphaMode == AlphaMode::Blend},
                                   {"alpha mask", showsAlpha && material.alphaMode == AlphaMode::Mask}}) {
    if (isOn) traits[name];
  }
  return traits;
}

bool areAlike(const Traits& before, const Traits& now, int levels) {
  const auto differs = [&](const auto& trait) { return traitDiffers(before, now, trait.first, levels); };
  return before == now || (std::ranges::none_of(before, differs) && std::ranges::none_of(now, differs));
}

std::string traitsChange(const Traits& before, const Traits& now, int levels) {
  Traits either = before;
  either.insert(now.begin(), now.end());
  std::vector<std::string> changes;
  for (const auto& [name, numbers] : either) {
    if (!traitDiffers(before, now, name, levels)) continue;
    const Numbers* old = traitOrDefault(before, name);
    const Numbers* current = traitOrDefault(now, name);
    if (old != nullptr && current != nullptr) {
      changes.push_back(
          fmt::format("its {} is {}, not {}", name, traitInWords(*current), traitInWords(*old)));
    } else {
      changes.push_back(fmt::format("it has {} {}", old != nullptr ? "lost its" : "gained", name));
    }
  }
  return joined(changes, ", and ");
}

}  // namespace headlight
