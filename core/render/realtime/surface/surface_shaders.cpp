#include "core/render/realtime/surface/surface_shaders.h"

#include "core/render/realtime/surface/defines.h"
#include "core/render/realtime/surface/user_source.h"

namespace headlight {

void SurfaceShaders::begin(const Frame& frame, const View& view, Output output, LightingExtras extras) {
  frame_ = &frame;
  view_ = &view;
  output_ = output;
  extras_ = std::move(extras);
  aovs_.clear();
  passPrograms_.clear();

  const Frame unlit;
  const Frame& lit = output == Output::Color ? frame : unlit;
  classicLights_.upload(lit, view, false, extras_.shadowSlices, extras_.traced.slots);
  linearLights_.upload(lit, view, true, extras_.shadowSlices, extras_.traced.slots);
  const auto shows = [&](Component term) {
    return lit.settings.component == Component::All || lit.settings.component == term;
  };
  passDefines_ =
      enumerationDefines() + extras_.defines + define("HAS_SOFT_SHADOWS", extras_.traced.slices > 0) +
      define("TRACED_LIGHT_SLICES", extras_.traced.lightSlices) +
      define("TRACED_SLICES", extras_.traced.slices) + define("ORTHOGRAPHIC", view.lens().isOrthographic) +
      define("BAND_COUNT", lit.settings.bands.size()) + define("HAS_OCCLUSION", extras_.hasOcclusion) +
      define("SHADOW_SLICE_COUNT", extras_.shadowSliceCount) +
      define("HAS_DARK_SHEEN", lit.settings.hasDarkSheen && lit.settings.component == Component::All) +
      define("SHOWS_AMBIENT", shows(Component::Ambient)) +
      define("SHOWS_DIFFUSE", shows(Component::Diffuse)) +
      define("SHOWS_SPECULAR", shows(Component::Specular) && lit.settings.highlight != Highlight::None);
}

void SurfaceShaders::beginAovs(const Frame& frame, const View& view, const std::vector<const Aov*>& wanted) {
  begin(frame, view, Output::Aovs);
  aovs_ = wanted;
}

void SurfaceShaders::setWindow(const Window& window, const Sampling& sampling, size_t pass) {
  scale_ = sampling.scale;
  window_ = {window.corner + sampling.shifts[pass] / static_cast<double>(scale_), window.size};
  viewToClip_ = view_->viewToClip(window_);
}

SurfaceFiles SurfaceShaders::filesFor(const DrawItem& item, Coverage coverage, Source source) const {
  const bool testsAlpha = source == Source::Packed && coverage != Coverage::Whole;
  const Output output = testsAlpha                        ? Output::AlphaTest
                        : coverage == Coverage::PeelDepth ? Output::Depth
                                                          : output_;
  if (output == Output::Aovs && std::any_of(aovs_.begin(), aovs_.end(), std::mem_fn(&Aov::readsMaterial))) {
    return {output, item.model()->isLinear ? &gltfUnlitModel : shadingModel("unlit"), aovs_,
            coverage != Coverage::Whole};
  }
  const ShadingModel* model =
      output == Output::Color || (output == Output::GBuffer && item.model()->isPhysical()) ? item.model()
                                                                                           : nullptr;
  return {output, model, aovs_, coverage != Coverage::Whole,
          model != nullptr && model->isPhysical() ? item.surface().lobes : Lobes()};
}

const MaterialLayout& SurfaceShaders::layoutOf(const SurfaceFiles& files) {
  const auto known = layouts_.find(files);
  return known != layouts_.end() ? known->second
                                 : layouts_.emplace(files, files.materialLayout()).first->second;
}

Shading SurfaceShaders::shadingOf(const DrawItem& item, Coverage coverage, Source source) {
  const Material& material = item.surface().material;
  Shading shading{.item = &item};
  SurfaceVariant& variant = shading.variant;
  variant.source = source;
  variant.isTraced = extras_.traced.slices > 0;
  variant.files = filesFor(item, coverage, source);
  variant.maps = layoutOf(variant.files).layOutMaps(item.surface(), item.mesh(), shading.lookups);
  const bool isShaded = variant.files.model != nullptr && output_ != Output::Aovs;
  if (isShaded) variant.shader = item.surface().shader.get();
  variant.coverage = coverage;
  variant.topology = item.primitive().topology;
  variant.isFaceted = output_ != Output::Depth && output_ != Output::Shape && item.model()->isFaceted;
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
  const bool hasTerms = isShaded && variant.shader == nullptr;
  const Component shown = hasTerms ? frame_->settings.component : Component::All;
  shading.values = valuesOf(material, variant.hasColors, variant.isLinear(), shown);
  return shading;
}

const gl::Program& SurfaceShaders::programFor(const SurfaceVariant& variant) {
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

void SurfaceShaders::setPassUniforms(const gl::Program& program) const {
  program.bindBlock("Lights", LightsBlock);

  program.set("bands", std::span(frame_->settings.bands));
  if (const Settings& settings = frame_->settings; settings.effects.wireframe) {
    program.set("wireColor", settings.effects.wireframeColor);
    const double pixels = std::max(1.0, frame_->finalShortSide() / 900) * frame_->oversampling;
    program.set("wireWidth", static_cast<float>(pixels * scale_));
  }
  program.set("opaqueDepth", OpaqueDepthUnit);
  program.set("previousPeelDepth", PreviousPeelUnit);
  program.set("peelDepth", PeelDepthUnit);
  program.set("viewToClip", mat4(viewToClip_));
  if (extras_.setUniforms) extras_.setUniforms(program);
}

void SurfaceShaders::setUserUniforms(const gl::Program& program) const {
  program.set("user_time", static_cast<float>(frame_->time));
  program.set("user_resolution", vec2(frame_->settings.size));
  program.set("worldUnitsPerViewUnit", static_cast<float>(view_->worldUnitsPerViewUnit()));
  program.set("cameraToWorld", mat4(frame_->camera.toWorld));
  program.set("fragCoordToPixel", vec3(window_.corner, 1.0 / scale_));
}

void SurfaceShaders::setTransmissionUniforms(const gl::Program& program, const DrawItem& item) const {
  const dmat3 meshToView(item.meshToView);
  // A mesh that is squeezed flat has no thickness.
  program.set("viewToMesh", glm::determinant(meshToView) != 0 ? mat3(glm::inverse(meshToView)) : mat3(1e18F));
  program.set("worldUnitsPerViewUnit", static_cast<float>(view_->worldUnitsPerViewUnit()));
  program.set("backdropColors", BackdropColorsUnit);
  program.set("backdropShares", BackdropSharesUnit);
  program.set("pictureHeight", static_cast<float>(frame_->settings.size.y * scale_));
}

const gl::Program& SurfaceShaders::use(const Shading& shading) {
  const auto& [item, variant, lookups, values] = shading;
  const gl::Program& program = programFor(variant);
  setPassUniforms(program);
  if (variant.shader != nullptr) setUserUniforms(program);
  if (variant.files.lobes.transmit()) setTransmissionUniforms(program, *item);
  layoutOf(variant.files).setValues(program, values);
  for (size_t i = 0; i < lookups.size(); ++i) {
    const auto unit = static_cast<int>(i);
    resources_.bind(unit, *lookups[i].texture, lookups[i].filtering);
    program.set(fmt::format("maps[{}]", i), unit);
    program.set(fmt::format("uvTransforms[{}]", i), lookups[i].texture->uvTransform);
  }
  return program;
}

}  // namespace headlight
