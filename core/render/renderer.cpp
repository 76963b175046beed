#include "core/render/renderer.h"

#include "core/render/effects/background.h"
#include "core/render/effects/environment_light.h"
#include "core/render/effects/ground.h"
#include "core/render/effects/occlusion.h"
#include "core/render/effects/outline.h"
#include "core/render/effects/shadows.h"
#include "core/render/effects/soft_shadows.h"
#include "core/render/film.h"
#include "core/render/layer_pass.h"
#include "core/render/sampling.h"
#include "core/render/surface/transparency.h"

namespace headlight {
namespace {

/// A software rasteriser takes several times as long over a multisampled triangle as over a plain one. So
/// when triangles are much smaller than pixels, and each is shaded for one sample anyway, four plain passes
/// are quicker. Textures and hard edges would come out a little softer that way, so they rule it out.
bool isFinerThanPixels(const DrawList& list, const Settings& settings) {
  if (settings.effects.wireframe) return false;
  size_t triangles = 0;
  for (const DrawItem& item : list.opaque) {
    const Surface& surface = item.surface();
    if (!surface.material.maps.empty() || surface.shading->hasHardEdges || item.isStroke()) return false;
    triangles += item.part().count();
  }
  return static_cast<double>(triangles) > 3e5 + 0.25 * settings.samples * settings.size.x * settings.size.y;
}

/// No rays are traced from such an item.
bool isUntraced(const DrawItem& item) {
  return item.isStroke() || item.surface().shading->rate != ShadingModel::Rate::PerPixel;
}

}  // namespace

class Renderer::Pipeline {
 public:
  explicit Pipeline(Tuning tuning) : isSoftware_(tuning == Tuning::Software) {}
  Image render(const Frame& frame) {
    const Settings& settings = frame.settings;
    resources_.forgetExpired();
    const View view(frame.camera);
    const DrawList list = makeDrawList(frame, view);
    const Sampling sampling = samplingFor(settings, list);
    film_.load(settings, std::any_of(list.translucent.begin(), list.translucent.end(),
                                     [](const DrawItem& item) { return item.surface().shading->isLinear; }));

    if (settings.effects.ground) ground_.prepare(frame, painter_);
    painter_.begin(frame, view, Output::Color, prepareLighting(frame, view, list));
    Image picture = film_.expose(sampling, [&](const Window& tile, size_t pass, const gl::Target& target) {
      if (pass == 0) painter_.setWindow(tile, sampling);
      painter_.setPass(pass);
      drawScene(frame, view, list, target);
    });
    if (settings.effects.outline > 0) drawOutline(picture, frame, view, list, painter_, shapes_);
    gl::checkErrors("drawing");
    return picture;
  }

  std::vector<LayerImage> renderLayers(const Frame& frame, const std::vector<const Layer*>& layers) {
    resources_.forgetExpired();
    std::vector<LayerImage> images = layers_.draw(frame, layers, painter_);
    gl::checkErrors("drawing");
    return images;
  }

 private:
  Sampling samplingFor(const Settings& settings, const DrawList& list) const {
    const bool blends = !list.translucent.empty();
    // Peeling reads depth for each sample, which multisampling in GL 3.3 does not allow.
    Sampling sampling = Sampling::choose(
        settings.samples, canMultisample_ && !blends && !(isSoftware_ && isFinerThanPixels(list, settings)));
    sampling.blends = blends;
    if (list.hasGlass()) sampling.avoidTiles(settings.size);
    return sampling;
  }

  LightingExtras prepareLighting(const Frame& frame, const View& view, const DrawList& list) {
    const Effects& effects = frame.settings.effects;
    LightingExtras extras{.defines = film_.defines(), .hasOcclusion = effects.occlusion};
    const bool usesMaps =
        effects.shadows &&
        (!effects.softShadows || std::any_of(list.opaque.begin(), list.opaque.end(), isUntraced) ||
         std::any_of(list.translucent.begin(), list.translucent.end(), isUntraced));
    if (usesMaps) shadows_.draw(frame, view, painter_, extras);
    if (effects.softShadows) softShadows_.draw(frame, view, list, painter_, extras);
    if (effects.occlusion) occlusion_.draw(frame, view, list, painter_, programs_);
    environment_.prepare(frame);
    extras.setUniforms = [this, &frame, effects, usesMaps](const gl::Program& program) {
      if (usesMaps) ShadowPass::setUniforms(program, frame);
      if (effects.softShadows) softShadows_.setUniforms(program);
      if (effects.occlusion) occlusion_.setUniforms(program);
      film_.setUniforms(program);
      environment_.setUniforms(program, frame);
    };
    return extras;
  }

  void drawScene(const Frame& frame, const View& view, const DrawList& list, const gl::Target& target) {
    const Window& window = painter_.window();
    if (frame.settings.environment.isVisible) {
      environment_.drawBackdrop(frame, window, target.spec().size, film_);
    } else if (frame.settings.backgroundImage) {
      background_.draw(frame.settings, window, target.spec().size, film_);
    }
    painter_.paintSolid(list);
    if (frame.settings.effects.ground) ground_.draw(frame, view, window, film_);
    if (!list.translucent.empty()) transparency_.draw(target, list, painter_);
  }

  const bool isSoftware_;
  const bool canMultisample_ = gl::integer(GL_MAX_SAMPLES) >= 4;
  gl::Programs programs_;
  Resources resources_;
  SurfacePainter painter_{programs_, resources_, isSoftware_};
  TransparencyPass transparency_;
  EnvironmentLight environment_;
  BackgroundPass background_;
  ShadowPass shadows_;
  SoftShadowPass softShadows_;
  OcclusionPass occlusion_;
  GroundPass ground_;
  ShapePass shapes_;
  LayerPass layers_;
  Film film_{programs_};
};

Renderer::Renderer(Tuning tuning) : pipeline_(std::make_unique<Pipeline>(tuning)) {
  glDisable(GL_DITHER);
}

Renderer::~Renderer() = default;

std::vector<LayerImage> Renderer::renderLayers(const Frame& frame, const std::vector<const Layer*>& layers) {
  return pipeline_->renderLayers(frame, layers);
}

Image Renderer::render(const Frame& frame) {
  return pipeline_->render(frame);
}

}  // namespace headlight
