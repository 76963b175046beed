#include "core/render/surface/surface_painter.h"

#include "core/render/defines.h"
#include "core/render/surface/material_values.h"

namespace headlight {
namespace {

constexpr unsigned bitOf(Map role) {
  return 1U << static_cast<unsigned>(role);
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

bool areOneTexture(const Texture& a, const Texture& b) {
  return a && a.image == b.image && a.sampler == b.sampler && a.uvTransform == b.uvTransform &&
         a.uvSet == b.uvSet;
}

}  // namespace

void SurfacePainter::begin(const Frame& frame, const View& view, Output output, LightingExtras extras) {
  frame_ = &frame;
  view_ = &view;
  output_ = output;
  extras_ = std::move(extras);

  const Frame unlit;
  const Frame& lit = output == Output::Color ? frame : unlit;
  classicLights_.upload(lit, view, false, extras_.shadowLayers);
  linearLights_.upload(lit, view, true, extras_.shadowLayers);
  const auto shows = [&](Component term) {
    return lit.settings.component == Component::All || lit.settings.component == term;
  };
  passDefines_ =
      enumerationDefines() + define("OUTPUT", output) + define("ORTHOGRAPHIC", view.lens().isOrthographic) +
      define("BAND_COUNT", lit.settings.bands.size()) + define("TONE_MAP", lit.settings.toneMap) +
      define("HAS_OCCLUSION", extras_.hasOcclusion) + define("SHADOW_LAYER_COUNT", extras_.shadowLayerCount) +
      define("SHOWS_AMBIENT", shows(Component::Ambient)) +
      define("SHOWS_DIFFUSE", shows(Component::Diffuse)) +
      define("SHOWS_SPECULAR", shows(Component::Specular) && lit.settings.highlight != Highlight::None);
}

void SurfacePainter::setWindow(const Window& window, const Sampling& sampling) {
  window_ = window;
  sampling_ = sampling;
  culled_.begin(view_->viewToClip(window), sampling.shifts);
  setPass(0);
}

void SurfacePainter::setPass(size_t pass) {
  shifted_ = {window_.corner + sampling_.shifts[pass] / static_cast<double>(sampling_.scale), window_.size};
  viewToClip_ = view_->viewToClip(shifted_);
  culled_.setPass(pass);
}

Shading SurfacePainter::shadingOf(const DrawItem& item) const {
  const Shading wanted = item.surface().shading;
  const bool isFaceted = wanted == Shading::Constant || wanted == Shading::Flat;
  if (output_ == Output::Depth) return Shading::Unlit;
  if (output_ != Output::Color)
    return isFaceted && !item.isStroke() && output_ == Output::Geometry ? Shading::Flat : Shading::Unlit;
  if (!item.isStroke()) return wanted;
  // Points and lines have no faces to be flat, and cannot be lit without normals.
  const std::vector<vec3>& normals = item.mesh().normals;
  if (normals.empty() || normals[item.part().indices[0]] == vec3(0)) return Shading::Unlit;
  return isFaceted || wanted == Shading::Gouraud ? Shading::Phong : wanted;
}

/// A bit for each map that the pass has a use for, so that no other is uploaded.
unsigned SurfacePainter::mapsOf(const DrawItem& item, Coverage coverage) const {
  unsigned used = coverage == Coverage::Whole ? 0 : bitOf(Map::Color) | bitOf(Map::Opacity);
  if (output_ == Output::Geometry || output_ == Output::Color) used |= bitOf(Map::Normal);
  if (output_ == Output::Color) {
    const unsigned pbrOnly = bitOf(Map::Metallic) | bitOf(Map::Roughness) | bitOf(Map::Occlusion);
    used |= bitOf(Map::Color) | bitOf(Map::Emissive) |
            (shadingOf(item) == Shading::Pbr ? pbrOnly : bitOf(Map::Specular));
  }
  for (size_t role = 0; role < mapCount; ++role) {
    if (!item.surface().material.maps[role]) used &= ~(1U << role);
  }
  return used;
}

gl::ProgramSpec SurfacePainter::programFor(const DrawItem& item, Coverage coverage) const {
  const Material& material = item.surface().material;
  const Shading shading = shadingOf(item);
  const unsigned maps = mapsOf(item, coverage);
  unsigned secondUvMaps = 0;
  unsigned transformedMaps = 0;
  int channels = 0;
  for (size_t role = 0; role < mapCount; ++role) {
    if ((maps >> role & 1) == 0) continue;
    const Texture& map = material.maps[role];
    if (map.uvSet == 1 && !item.mesh().secondUvs.empty()) secondUvMaps |= 1U << role;
    if (map.uvTransform != mat3(1)) transformedMaps |= 1U << role;
    channels |= map.channel << 2 * role;
  }
  const bool isFaceted = shading == Shading::Flat || shading == Shading::Constant;
  const bool hasHighlight = output_ == Output::Color && shading != Shading::Pbr && material.shininess > 0 &&
                            material.specular != vec3(0);
  return {
      .vertex = "surface.vert",
      .geometry = item.isStroke() ? "stroke.geom"
                  : isFaceted     ? "facet.geom"
                                  : "",
      .fragment = "surface.frag",
      .defines =
          passDefines_ + (shading == Shading::Pbr ? linearLights_ : classicLights_).defines() +
          define("SHADING", shading) + define("COVERAGE", coverage) +
          define("HIGHLIGHT", hasHighlight ? frame_->settings.highlight : Highlight::None) +
          define("TEXTURE_MODE", material.map(Map::Color) ? material.textureMode : TextureMode::Modulate) +
          define("IS_STROKE", item.isStroke()) +
          define("IS_LINE", item.part().primitive == Primitive::Lines ? 1 : 0) + define("MAPS", maps) +
          define("SECOND_UV_MAPS", secondUvMaps) + define("TRANSFORMED_MAPS", transformedMaps) +
          define("CHANNELS", channels) +
          define("METALLIC_IS_WITH_ROUGHNESS",
                 areOneTexture(material.map(Map::Metallic), material.map(Map::Roughness))) +
          define("HAS_COLORS", !item.mesh().colors.empty()) +
          define("HAS_TANGENTS", !item.mesh().tangents.empty() && (maps & bitOf(Map::Normal)) != 0)};
}

void SurfacePainter::setPassUniforms(const gl::Program& program) const {
  program.bindBlock("Lights", LightsBlock);

  program.set("bands", std::span(frame_->settings.bands));
  program.set("opaqueDepth", OpaqueDepthUnit);
  program.set("peeledDepth", PeeledDepthUnit);
  program.set("layerDepth", LayerDepthUnit);
  program.set("viewToClip", viewToClip_);
  if (extras_.setUniforms) extras_.setUniforms(program);
}

void SurfacePainter::setMaterial(const gl::Program& program, const DrawItem& item) const {
  const Material& material = item.surface().material;
  const MaterialValues values(material, !item.mesh().colors.empty(), shadingOf(item) == Shading::Pbr,
                              *frame_);
  constexpr int materialLocation = 6;
  for (int i = 0; i < 4; ++i)
    glVertexAttrib4fv(static_cast<GLuint>(materialLocation + i), &values.packed[i].x);
  program.set("ambientColor", values.ambient);
  program.set("alphaCutoff", material.alphaMode == AlphaMode::Mask ? material.alphaCutoff : 0.5F);
  program.set("normalScale", material.normalScale);
}

void SurfacePainter::bindMaps(const gl::Program& program, const Material& material, unsigned maps) {
  for (int role = 0; role < static_cast<int>(mapCount); ++role) {
    if ((maps >> role & 1) == 0) continue;
    const Texture& map = material.map(static_cast<Map>(role));
    resources_.bind(role, map);
    program.set(fmt::format("maps[{}]", role), role);
    program.set(fmt::format("uvTransforms[{}]", role), map.uvTransform);
  }
}

void SurfacePainter::paint(const DrawItem& item, Coverage coverage) {
  if (item.isStroke() && (output_ == Output::Depth || output_ == Output::Shape)) return;
  const gl::Program& program = programs_.use(programFor(item, coverage));
  (shadingOf(item) == Shading::Pbr ? linearLights_ : classicLights_).bind();
  setPassUniforms(program);
  program.set("meshToView", mat4(item.meshToView));
  program.set("normalToView", mat3(normalMatrix(dmat3(item.meshToView))));
  program.set("handedness", item.isMirrored ? -1.0F : 1.0F);
  program.set("objectNumber", static_cast<float>(item.draw->objectNumber));
  if (item.isStroke())
    program.set("strokeRadius", vec2(strokeWidth(item, frame_->settings.size) / window_.size));
  setMaterial(program, item);
  bindMaps(program, item.surface().material, mapsOf(item, coverage));
  setCulling(item);
  glEnable(GL_DEPTH_TEST);
  if (!culls_ || !culled_.draw(item)) resources_.mesh(item.draw->mesh).draw(item.mesh(), item.partIndex);
}

void SurfacePainter::paintSolid(const DrawList& list) {
  for (const DrawItem& item : list.opaque)
    paint(item, hasAlpha(item.surface().material, item.mesh()) ? Coverage::CutOut : Coverage::Whole);
  for (const DrawItem& item : list.translucent) {
    if (output_ != Output::Color) {
      paint(item, Coverage::CutOut);
    } else if (item.surface().material.opacity > 0.99F) {
      paint(item, Coverage::SolidParts);
    }
  }
}

}  // namespace headlight
