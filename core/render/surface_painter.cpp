#include "core/render/surface_painter.h"

#include <fmt/core.h>

namespace headlight {
namespace {

template <typename Value>
std::string define(std::string_view name, Value value) {
  if constexpr (std::is_enum_v<Value>) {
    return define(name, static_cast<int>(value));
  } else {
    return fmt::format("#define {} {}\n", name, value);
  }
}

/// The shaders' names for the values of the enumerations that specialise them.
const std::string& enumerationDefines() {
  static const std::string defines =
      define("UNLIT", Shading::Unlit) + define("CONSTANT", Shading::Constant) +
      define("GOURAUD", Shading::Gouraud) + define("TOON", Shading::Toon) +
      define("BLINN", Highlight::Blinn) + define("NO_HIGHLIGHT", Highlight::None) +
      define("MODULATE_ALL", TextureMode::ModulateAll) + define("MIX", TextureMode::Mix) +
      define("WHOLE", Coverage::Whole) + define("CUT_OUT", Coverage::CutOut) +
      define("SOLID_PARTS", Coverage::SolidParts);
  return defines;
}

/// Points and lines have no faces to be flat, and cannot be lit without normals.
Shading shadingOf(const DrawItem& item) {
  const Shading wanted = item.surface().shading;
  if (!item.isStroke()) return wanted;
  const std::vector<vec3>& normals = item.mesh().normals;
  if (normals.empty() || normals[item.part().indices[0]] == vec3(0)) return Shading::Unlit;
  return wanted == Shading::Constant || wanted == Shading::Flat || wanted == Shading::Gouraud ? Shading::Phong
                                                                                              : wanted;
}

/// In pixels. It grows with the picture, and points are larger the fewer they are.
double strokeWidth(const DrawItem& item, ivec2 pictureSize) {
  const double side = std::min(pictureSize.x, pictureSize.y);
  if (item.part().primitive == Primitive::Lines) return std::max(1.5, side / 400);
  const double spacing = side / std::sqrt(static_cast<double>(item.mesh().positions.size()));
  return std::max(2.0, std::clamp(spacing * 0.6, side / 600, side / 80));
}

void setCulling(const DrawItem& item) {
  glFrontFace(item.isMirrored ? GL_CCW : GL_CW);  // See View::viewToClip.
  gl::setEnabled(GL_CULL_FACE, item.culling != Culling::None && !item.isStroke());
  glCullFace(item.culling == Culling::Fronts ? GL_FRONT : GL_BACK);
}

}  // namespace

void SurfacePainter::beginFrame(const Frame& frame, const View& view) {
  frame_ = &frame;
  view_ = &view;
  const LightLayout lights = lightBlock_.upload(frame, view);
  frameDefines_ = enumerationDefines() + define("LIGHT_COUNT", lights.count) +
                  define("DIRECTIONAL_COUNT", lights.directional) +
                  define("HIGHLIGHT_COUNT", lights.withHighlight) + define("FIRST_LIGHT", lights.first) +
                  define("BAND_COUNT", frame.settings.bands.size()) +
                  define("ORTHOGRAPHIC", frame.camera.orthographic);
}

void SurfacePainter::setWindow(const Window& window) {
  window_ = window;
  viewToClip_ = view_->viewToClip(window);
}

gl::ProgramSpec SurfacePainter::programFor(const DrawItem& item, Coverage coverage) const {
  const Material& material = item.surface().material;
  const Shading shading = shadingOf(item);
  const bool isFaceted = shading == Shading::Flat || shading == Shading::Constant;
  unsigned maps = 0;
  unsigned secondUvMaps = 0;
  for (size_t role = 0; role < mapCount; ++role) {
    if (material.maps[role]) maps |= 1U << role;
    if (material.maps[role].uvSet == 1 && !item.mesh().secondUvs.empty()) secondUvMaps |= 1U << role;
  }
  const bool hasHighlight = material.shininess > 0 && material.specular != vec3(0);
  return {
      .vertex = "surface.vert",
      .geometry = item.isStroke() ? "stroke.geom"
                  : isFaceted     ? "facet.geom"
                                  : "",
      .fragment = "surface.frag",
      .defines =
          frameDefines_ + define("SHADING", shading) + define("COVERAGE", coverage) +
          define("HIGHLIGHT", hasHighlight ? frame_->settings.highlight : Highlight::None) +
          define("TEXTURE_MODE", material.map(Map::Color) ? material.textureMode : TextureMode::Modulate) +
          define("IS_STROKE", item.isStroke()) +
          define("IS_LINE", item.part().primitive == Primitive::Lines ? 1 : 0) + define("MAPS", maps) +
          define("SECOND_UV_MAPS", secondUvMaps) + define("HAS_COLORS", !item.mesh().colors.empty()) +
          define("HAS_TANGENTS", !item.mesh().tangents.empty())};
}

void SurfacePainter::setMaterial(const gl::Program& program, const DrawItem& item) const {
  const Material& material = item.surface().material;
  const Component shown = frame_->settings.component;
  const auto ifShown = [shown](Component term, const vec3& color) {
    return shown == Component::All || shown == term ? color : vec3(0);
  };
  const vec3 diffuse = material.diffuseOf(!item.mesh().colors.empty());
  program.set("ambientColor", ifShown(Component::Ambient, material.ambient.value_or(diffuse)));
  program.set("diffuseColor", ifShown(Component::Diffuse, diffuse));
  program.set("specularColor", ifShown(Component::Specular, material.specular));
  program.set("emissiveColor", ifShown(Component::All, material.emissive));
  program.set("shininess", material.shininess);
  program.set("opacity", material.opacity);
  program.set("alphaCutoff", material.alphaCutoff);
  program.set("textureMix", material.textureMix);
  program.set("normalScale", material.normalScale);
}

void SurfacePainter::bindMaps(const gl::Program& program, const Material& material) {
  for (int role = 0; role < static_cast<int>(mapCount); ++role) {
    const Texture& map = material.map(static_cast<Map>(role));
    if (!map) continue;
    resources_.bind(role, map);
    program.set(fmt::format("maps[{}]", role), role);
    program.set(fmt::format("uvTransforms[{}]", role), map.uvTransform);
    program.set(fmt::format("channels[{}]", role), mat4(1)[map.channel]);
  }
}

void SurfacePainter::paint(const DrawItem& item, Coverage coverage) {
  const gl::Program& program = programs_.use(programFor(item, coverage));
  program.bindBlock("Lights", LightBlock::binding);
  program.set("globalAmbient", frame_->ambient);
  program.set("bands", std::span(frame_->settings.bands));
  program.set("opaqueDepth", OpaqueDepthUnit);
  program.set("peeledDepth", PeeledDepthUnit);
  program.set("viewToClip", viewToClip_);
  program.set("meshToView", mat4(item.meshToView));
  program.set("normalToView", mat3(normalMatrix(dmat3(item.meshToView))));
  program.set("handedness", item.isMirrored ? -1.0F : 1.0F);
  if (item.isStroke())
    program.set("strokeRadius", vec2(strokeWidth(item, frame_->settings.size) / window_.size));
  setMaterial(program, item);
  bindMaps(program, item.surface().material);
  setCulling(item);
  glEnable(GL_DEPTH_TEST);
  resources_.mesh(item.draw->mesh).draw(item.mesh(), item.partIndex);
}

void SurfacePainter::paintSolid(const DrawList& list) {
  for (const DrawItem& item : list.opaque) {
    paint(item, hasAlpha(item.surface().material, item.mesh()) ? Coverage::CutOut : Coverage::Whole);
  }
  for (const DrawItem& item : list.translucent) {
    if (item.surface().material.opacity > 0.99F) paint(item, Coverage::SolidParts);
  }
}

}  // namespace headlight
