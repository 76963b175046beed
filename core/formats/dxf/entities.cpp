#include "core/formats/dxf/entities.h"

#include "core/base/text/strings.h"

namespace headlight::dxf {
namespace {

const Group* findGroup(const Entity& entity, int code) {
  const auto found = std::ranges::find(entity.groups, code, &Group::code);
  return found == entity.groups.end() ? nullptr : &*found;
}

}  // namespace

std::string_view Entity::text(int code) const {
  const Group* group = findGroup(*this, code);
  return group != nullptr ? group->value : "";
}

double Entity::number(const Group& group) const {
  std::optional<double> value = parseNumber(group.value);
  if (!value) value = parseNumber(replaced(group.value, ",", "."));
  if (!value || !std::isfinite(*value))
    throw InputError(source->at(group.line), "{} after group code {} is not a number; correct it",
                     quote(group.value), group.code);
  return *value;
}

long long Entity::integer(const Group& group) const {
  return static_cast<long long>(std::clamp(number(group), -1e15, 1e15));
}

double Entity::number(int code, double fallback) const {
  const Group* group = findGroup(*this, code);
  return group != nullptr ? number(*group) : fallback;
}

long long Entity::integer(int code, long long fallback) const {
  const Group* group = findGroup(*this, code);
  return group != nullptr ? integer(*group) : fallback;
}

dvec3 Entity::point(int code, const dvec3& fallback) const {
  return findGroup(*this, code) == nullptr
             ? fallback
             : dvec3{number(code, 0), number(code + 10, 0), number(code + 20, 0)};
}

std::vector<Entity> readEntities(std::string_view text, const ModelSource& source) {
  int line = 0;
  const auto takeLine = [&] {
    ++line;
    return takeTrimmedLine(text);
  };
  std::vector<Entity> entities;
  // A value may be empty, but not the first. Converting line ends twice leaves a blank line after each.
  std::optional<bool> isDoubleSpaced;
  while (!text.empty()) {
    const std::string_view written = takeLine();
    if (written.empty()) continue;
    const std::optional<long long> code = parseInteger(written);
    if (!code || std::abs(*code) > 9999)
      throw InputError(source.at(line), "{} stands where a group code belongs; export it again as DXF",
                       quote(written));
    std::string_view value = takeLine();
    if (!isDoubleSpaced) isDoubleSpaced = value.empty();
    if (*isDoubleSpaced && value.empty()) value = takeLine();
    if (*code == 0 && equalIgnoringCase(value, "eof")) return entities;
    if (*code == 0) entities.push_back({&source, lowered(value), line});
    if (*code != 0 && !entities.empty())
      entities.back().groups.push_back({static_cast<int>(*code), value, line});
  }
  if (entities.empty() || entities.back().type != "endsec")
    throw InputError(source.at(line), "the file ends within a section; it is cut short, so copy it again");
  return entities;
}

std::optional<vec3> indexedColor(long long index) {
  const auto hue = [](float sixths) {
    return glm::clamp(glm::abs(glm::mod(sixths + vec3(0, 4, 2), 6.0F) - 3.0F) - 1.0F, 0.0F, 1.0F);
  };
  if (index < 1 || index == 7 || index > 255) return std::nullopt;
  if (index < 7) return hue(static_cast<float>(index - 1));
  if (index < 10) return vec3(index == 8 ? 128 : 192) / 255.0F;
  if (index >= 250)
    return vec3(std::array<float, 6>{51, 91, 132, 173, 214, 255}[static_cast<size_t>(index - 250)]) / 255.0F;
  // 24 hues, each in five shades, full and pale.
  const long long step = index / 10 - 1;
  const float shade = std::array{1.0F, 0.65F, 0.5F, 0.3F, 0.15F}[static_cast<size_t>(index % 10 / 2)];
  return glm::mix(hue(static_cast<float>(step) / 4), vec3(1), index % 2 == 0 ? 0.0F : 0.5F) * shade;
}

}  // namespace headlight::dxf
