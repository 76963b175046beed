#include "core/render/realtime/surface/light_block.h"

#include "core/base/text/strings.h"
#include "core/render/realtime/surface/defines.h"
#include "core/render/realtime/surface/units.h"

namespace headlight {
namespace {

/// The fields are in the order of the struct Light in surface/lights.glsl.
using PackedLight = std::array<vec4, 7>;

PackedLight pack(const Light& light, const View& view, bool linear) {
  const double unit = view.worldUnitsPerViewUnit();
  const bool isPlaced = light.type != LightType::Directional;
  return {
      vec4(isPlaced ? transformPoint(view.worldToView(), light.position) : dvec3(0),
           light.isOccluded ? 1 : 0),
      glm::normalize(view.worldToView() * dvec4(-light.direction, 0)),
      vec4(isPlaced ? light.attenuation * dvec3(1, unit, unit * unit) : dvec3(1, 0, 0), unit / light.range),
      vec4(light.coneRamp(), 0),
      vec4(light.ambient, 0),
      vec4(linear ? light.linearDiffuse : light.diffuse, 0),
      vec4(linear ? light.linearSpecular : light.specular, 0)};
}

std::string asConstants(std::vector<PackedLight> lights, bool withPoses) {
  std::vector<std::string> items;
  for (PackedLight& light : lights) {
    // The camera's rounding errors are taken out, or each frame would have a program of its own.
    light[1] = withPoses ? vec4(glm::round(dvec4(light[1]) * 1e5) / 1e5 + 0.0) : vec4(0);
    light[0] = {0, 0, 0, light[0].w};
    light[2] = {1, 0, 0, 0};
    std::vector<std::string> fields;
    for (const vec4& v : light) {
      fields.push_back(fmt::format("vec4({:.8e}, {:.8e}, {:.8e}, {:.8e})", v.x, v.y, v.z, v.w));
    }
    items.push_back("Light(" + joined(fields, ", ") + ")");
  }
  return joined(items, ", ");
}

}  // namespace

void LightBlock::upload(const Frame& frame, const View& view, bool linear,
                        const std::vector<ivec2>& shadowSlices, const std::vector<int>& tracedSlots) {
  std::vector<std::string> order(frame.lights.size() + 1, "0");
  size_t directionalCount = 0;
  size_t highlightCount = 0;
  std::vector<PackedLight> packed;
  std::vector<std::string> slices;
  std::string slots;
  for (const bool directional : {true, false}) {
    for (size_t i = 0; i < frame.lights.size(); ++i) {
      const Light& light = frame.lights[i];
      if ((light.type == LightType::Directional) != directional) continue;
      order[i] = std::to_string(packed.size());
      packed.push_back(pack(light, view, linear));
      if (!shadowSlices.empty())
        slices.push_back(fmt::format("ivec2({}, {})", shadowSlices[i].x, shadowSlices[i].y));
      slots += fmt::format("{}, ", tracedSlots.empty() ? -1 : tracedSlots[i]);
      if (directional) directionalCount = packed.size();
      if (light.specular != vec3(0)) highlightCount = packed.size();
    }
  }
  defines_ = define("LIGHT_COUNT", packed.size()) + define("DIRECTIONAL_COUNT", directionalCount) +
             define("HIGHLIGHT_COUNT", highlightCount) + define("LIGHT_ORDER", joined(order, ", ")) +
             define("TRACED_SLOTS", slots + "-1");
  const auto anyLight = [&](auto test) {
    return std::any_of(frame.lights.begin(), frame.lights.end(), test);
  };
  defines_ +=
      define("HAS_SPOTS", anyLight([](const Light& l) { return l.type == LightType::Spot; })) +
      define("HAS_FALLOFF", anyLight([](const Light& l) { return l.attenuation != dvec3(1, 0, 0); })) +
      define("HAS_RANGES", anyLight([](const Light& l) { return l.range < HUGE_VAL; })) +
      define("HAS_AMBIENT_LIGHTS", anyLight([](const Light& l) { return l.ambient != vec3(0); }));
  if (!slices.empty()) defines_ += define("SHADOW_SLICES", joined(slices, ", "));
  constexpr size_t ambientField = 4;
  packed.emplace_back()[ambientField] = vec4(frame.ambient, 0);
  // A software rasteriser loads every uniform anew for each few pixels, and is slow to compile that. So
  // colours and cones that never change are compiled in, and so are the studio rig's directions. Past a few
  // lights, the loop is not unrolled, and constants gain nothing.
  constexpr size_t mostFixed = 8;
  const auto isUsable = [](const PackedLight& light) {
    return std::all_of(light.begin(), light.end(), isFinite<vec4>);
  };
  if (frame.lightsKeepTheirLooks && frame.lights.size() <= mostFixed &&
      std::all_of(packed.begin(), packed.end(), isUsable)) {
    defines_ += define("FIXED_LIGHTS", asConstants(packed, frame.hasStudioRig)) +
                define("HAS_FIXED_POSES", frame.hasStudioRig);
  }
  buffer_ = gl::makeBuffer<PackedLight>(GL_UNIFORM_BUFFER, packed);
}

void LightBlock::bind() const {
  glBindBufferBase(GL_UNIFORM_BUFFER, LightsBlock, buffer_.id());
}

}  // namespace headlight
