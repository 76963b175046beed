#include "core/render/surface/surface_painter.h"

#include "core/render/defines.h"
#include "core/render/surface/user_source.h"

namespace headlight {
namespace {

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

/// Points and lines have no faces to be flat, and cannot be lit without normals.
const ShadingModel* modelFor(const DrawItem& item) {
  const ShadingModel* wanted = item.surface().shading;
  if (!item.isStroke() || item.surface().shader) return wanted;
  const std::vector<vec3>& normals = item.mesh().normals;
  if (normals.empty() || normals[item.part().indices[0]] == vec3(0)) return shadingModel("unlit");
  return wanted->isFaceted || wanted->rate != ShadingModel::Rate::PerPixel ? shadingModel("phong") : wanted;
}

}  // namespace

void SurfacePainter::begin(const Frame& frame, const View& view, Output output, LightingExtras extras) {
  frame_ = &frame;
  view_ = &view;
  output_ = output;
  extras_ = std::move(extras);
  layers_.clear();
  passPrograms_.clear();

  const Frame unlit;
  const Frame& lit = output == Output::Color ? frame : unlit;
  classicLights_.upload(lit, view, false, extras_.shadowLayers, extras_.traced.slots);
  linearLights_.upload(lit, view, true, extras_.shadowLayers, extras_.traced.slots);
  const auto shows = [&](Component term) {
    return lit.settings.component == Component::All || lit.settings.component == term;
  };
  passDefines_ =
      enumerationDefines() + extras_.defines + define("HAS_SOFT_SHADOWS", extras_.traced.layers > 0) +
      define("TRACED_LIGHT_LAYERS", extras_.traced.lightLayers) +
      define("TRACED_LAYERS", extras_.traced.layers) + define("ORTHOGRAPHIC", view.lens().isOrthographic) +
      define("BAND_COUNT", lit.settings.bands.size()) + define("HAS_OCCLUSION", extras_.hasOcclusion) +
      define("SHADOW_LAYER_COUNT", extras_.shadowLayerCount) +
      define("SHOWS_AMBIENT", shows(Component::Ambient)) +
      define("SHOWS_DIFFUSE", shows(Component::Diffuse)) +
      define("SHOWS_SPECULAR", shows(Component::Specular) && lit.settings.highlight != Highlight::None);
}

void SurfacePainter::beginLayers(const Frame& frame, const View& view,
                                 const std::vector<const Layer*>& wanted) {
  begin(frame, view, Output::Layers);
  layers_ = wanted;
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

SurfaceFiles SurfacePainter::filesFor(const DrawItem& item, Coverage coverage) const {
  const Output output = coverage == Coverage::LayerDepth ? Output::Depth : output_;
  const ShadingModel* model =
      output == Output::Color || (output == Output::Probe && modelFor(item)->isPhysical()) ? modelFor(item)
                                                                                           : nullptr;
  return {output, model, layers_, coverage != Coverage::Whole,
          model != nullptr && model->isPhysical() ? item.surface().lobes : Lobes()};
}

const MaterialLayout& SurfacePainter::layoutOf(const SurfaceFiles& files) {
  const auto known = layouts_.find(files);
  return known != layouts_.end() ? known->second
                                 : layouts_.emplace(files, files.materialLayout()).first->second;
}

SurfaceVariant SurfacePainter::variantFor(const DrawItem& item, Coverage coverage,
                                          std::vector<Lookup>& lookups) {
  const Material& material = item.surface().material;
  SurfaceVariant variant;
  variant.files = filesFor(item, coverage);
  variant.maps = layoutOf(variant.files).layOutMaps(item.surface(), item.mesh(), lookups);
  if (variant.files.model != nullptr) variant.shader = item.surface().shader.get();
  variant.coverage = coverage;
  variant.primitive = item.part().primitive;
  variant.isFaceted = output_ != Output::Depth && output_ != Output::Shape && modelFor(item)->isFaceted;
  variant.hasColors = material.hasVertexColorsOn(item.mesh());
  variant.isWired =
      variant.files.output == Output::Color && !item.isStroke() && frame_->settings.effects.wireframe;
  variant.hasTangents = !item.mesh().tangents.empty() &&
                        (variant.maps.tangentLookup() >= 0 || variant.files.lobes.has(Lobe::Anisotropy));
  if (item.isGlass()) variant.glassAlpha = material.alphaMode;
  if (variant.files.model != nullptr && !variant.isLinear()) {
    if (material.hasHighlight()) variant.highlight = frame_->settings.highlight;
    if (material.map("diffuse")) variant.textureMode = material.textureMode;
  }
  return variant;
}

const gl::Program& SurfacePainter::use(const SurfaceVariant& variant) {
  const LightBlock& lights = variant.isLinear() ? linearLights_ : classicLights_;
  lights.bind();
  const gl::Program*& program = passPrograms_[variant];
  if (program == nullptr) {
    const gl::ProgramSpec spec =
        variant.program(passDefines_ + lights.defines() + layoutOf(variant.files).defines(variant.maps));
    program =
        variant.shader != nullptr ? &useWithShader(programs_, spec, *variant.shader) : &programs_.use(spec);
  }
  program->use();
  return *program;
}

void SurfacePainter::setPassUniforms(const gl::Program& program) const {
  program.bindBlock("Lights", LightsBlock);

  program.set("bands", std::span(frame_->settings.bands));
  if (const Settings& settings = frame_->settings; settings.effects.wireframe) {
    program.set("wireColor", settings.effects.wireframeColor);
    const double pixels = std::max(1.0, std::min(settings.size.x, settings.size.y) / 900.0);
    program.set("wireWidth", static_cast<float>(pixels * sampling_.scale));
  }
  program.set("opaqueDepth", OpaqueDepthUnit);
  program.set("peeledDepth", PeeledDepthUnit);
  program.set("layerDepth", LayerDepthUnit);
  program.set("viewToClip", viewToClip_);
  if (extras_.setUniforms) extras_.setUniforms(program);
}

void SurfacePainter::setUserUniforms(const gl::Program& program) const {
  program.set("user_time", static_cast<float>(frame_->time));
  program.set("user_resolution", vec2(frame_->settings.size));
  program.set("worldUnitsPerViewUnit", static_cast<float>(view_->worldUnitsPerViewUnit()));
  program.set("cameraToWorld", mat4(frame_->camera.toWorld));
  program.set("fragCoordToPixel", vec3(shifted_.corner, 1.0 / sampling_.scale));
}

void SurfacePainter::setItemUniforms(const gl::Program& program, const DrawItem& item) const {
  program.set("meshToView", mat4(item.meshToView));
  program.set("normalToView", mat3(normalMatrix(dmat3(item.meshToView))));
  program.set("handedness", item.isMirrored ? -1.0F : 1.0F);
  program.set("objectNumber", static_cast<float>(item.draw->objectNumber));
  if (item.isStroke())
    program.set("strokeRadius", vec2(strokeWidth(item, frame_->settings.size) / window_.size));
}

void SurfacePainter::setTransmissionUniforms(const gl::Program& program, const DrawItem& item) const {
  const dmat3 meshToView(item.meshToView);
  // A mesh that is squeezed flat has no thickness.
  program.set("viewToMesh", glm::determinant(meshToView) != 0 ? mat3(glm::inverse(meshToView)) : mat3(1e18F));
  program.set("worldUnitsPerViewUnit", static_cast<float>(view_->worldUnitsPerViewUnit()));
  program.set("backdropColors", BackdropColorsUnit);
  program.set("backdropShares", BackdropSharesUnit);
  program.set("pictureHeight", static_cast<float>(frame_->settings.size.y * sampling_.scale));
}

void SurfacePainter::paint(const DrawItem& item, Coverage coverage) {
  if (item.isStroke() && output_ != Output::Color && output_ != Output::Layers) return;
  std::vector<Lookup> lookups;
  const SurfaceVariant variant = variantFor(item, coverage, lookups);
  const gl::Program& program = use(variant);
  setPassUniforms(program);
  if (variant.shader != nullptr) setUserUniforms(program);
  setItemUniforms(program, item);
  if (variant.files.lobes.transmit()) setTransmissionUniforms(program, item);
  const bool hasTerms = variant.files.model != nullptr && variant.shader == nullptr;
  const Component shown = hasTerms ? frame_->settings.component : Component::All;
  layoutOf(variant.files)
      .setValues(program, valuesOf(item.surface().material, variant.hasColors, variant.isLinear(), shown));
  for (size_t i = 0; i < lookups.size(); ++i) {
    const auto unit = static_cast<int>(i);
    resources_.bind(unit, *lookups[i].texture, lookups[i].filtering);
    program.set(fmt::format("maps[{}]", i), unit);
    program.set(fmt::format("uvTransforms[{}]", i), lookups[i].texture->uvTransform);
  }
  setCulling(item);
  glEnable(GL_DEPTH_TEST);
  // A shadow map has an offset of its own. Each layer here is well over the rounding of corners and depths.
  const float layer = item.draw->decalLayers && output_ != Output::Depth
                          ? static_cast<float>((*item.draw->decalLayers)[item.partIndex])
                          : 0.0F;
  if (layer > 0) {
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(-layer / 32, -layer * 64);
  }
  if (!culls_ || !culled_.draw(item)) resources_.mesh(item.draw->mesh).draw(item.mesh(), item.partIndex);
  if (layer > 0) glDisable(GL_POLYGON_OFFSET_FILL);
}

void SurfacePainter::paintSolid(const DrawList& list) {
  const auto paintWhole = [&](const DrawItem& item) {
    paint(item, hasAlpha(item.surface().material, item.mesh()) ? Coverage::CutOut : Coverage::Whole);
  };
  for (const DrawItem& item : list.opaque) paintWhole(item);
  for (const DrawItem& item : list.translucent) {
    if (output_ != Output::Color && output_ != Output::Probe) {
      paintWhole(item);
    } else if (!item.isGlass() && item.surface().material.number("opacity") > 0.99F) {
      paint(item, Coverage::SolidParts);
    }
  }
}

}  // namespace headlight
