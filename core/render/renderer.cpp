#include "core/render/renderer.h"

#include "core/render/aov_pass.h"
#include "core/render/effects/background.h"
#include "core/render/effects/environment_light.h"
#include "core/render/effects/ground.h"
#include "core/render/effects/occlusion.h"
#include "core/render/effects/outline.h"
#include "core/render/effects/shadows.h"
#include "core/render/effects/soft_shadows.h"
#include "core/render/film.h"
#include "core/render/sampling.h"
#include "core/render/surface/transparency.h"

namespace headlight {
namespace {

/// No rays are traced from such an item.
bool isUntraced(const DrawItem& item) {
  return item.isStroke() || item.surface().shading->rate != ShadingModel::Rate::PerPixel;
}

}  // namespace

class Renderer::Pipeline {
 public:
  Pipeline(Rasterizer wanted, bool isSoftware) : wanted_(wanted), isSoftware_(isSoftware) {}

  Image render(const Frame& frame, Log& log) {
    const LensWarp* warp = warpFor(frame.camera.lens);
    if (warp == nullptr) return renderPinhole(frame, log);
    const Frame pinhole = warp->pinholeFrame(frame, frame.settings.samples);
    return warp->distort(renderPinhole(pinhole, log), pinhole.camera.lens, frame.settings);
  }

  std::vector<AovImage> renderAovs(const Frame& frame, const std::vector<const Aov*>& aovs, Log& log) {
    resources_.forgetExpired();
    takeRoute(frame, log);
    std::vector<AovImage> images = aovs_.draw(frame, aovs, warpFor(frame.camera.lens), painter_);
    gl::checkErrors("drawing");
    return images;
  }

  size_t programCount() const { return programs_.count(); }

 private:
  struct Exposure {
    const Frame& frame;
    const View& view;
    const DrawList& list;
    const Sampling& sampling;
    /// Null unless there are splats to be laid among the surfaces.
    SplatPass* splats;
  };

  /// Null for a lens with no distortion.
  const LensWarp* warpFor(const Lens& lens) {
    if (lens.distortion.isNone()) return nullptr;
    if (!warp_ || warp_->lens() != lens) warp_.emplace(lens);
    return &*warp_;
  }

  Image renderPinhole(const Frame& frame, Log& log) {
    const Settings& settings = frame.settings;
    resources_.forgetExpired();
    const View view(frame.camera);
    const DrawList list = makeDrawList(frame, view);
    const bool usesCpu = takeRoute(frame, log);
    if (usesCpu && !list.translucent.empty())
      log.detail("rasterizer: gl for the translucent surfaces, since they are peeled in layers");
    std::optional<SplatRaster> splats;
    std::optional<SplatPass> splatPass;
    if (frame.hasSplats()) splats.emplace(frame, view);
    if (splats && (!list.opaque.empty() || !list.translucent.empty()))
      splatPass.emplace(*splats, view, film_);
    const Sampling sampling = samplingFor(settings, list, usesCpu, splatPass.has_value());
    const auto isLinear = [](const DrawItem& item) { return item.surface().shading->isLinear; };
    film_.load(settings, settings.keepsLight ||
                             std::any_of(list.translucent.begin(), list.translucent.end(), isLinear));

    if (settings.effects.ground) ground_.prepare(frame, painter_);
    painter_.begin(frame, view, Output::Color, prepareLighting(frame, view, list));
    const Exposure exposure{frame, view, list, sampling, splatPass ? &*splatPass : nullptr};
    Image picture = usesCpu && !sampling.blends ? exposeInMemory(exposure) : expose(exposure);
    if (splats && !splatPass) laySplatsOver(picture, *splats);
    if (settings.effects.outline > 0)
      drawOutline(picture, frame, view, list, painter_, shapes_, splats ? &*splats : nullptr);
    gl::checkErrors("drawing");
    return picture;
  }

  /// Returns whether it is that of Headlight's own rasteriser.
  bool takeRoute(const Frame& frame, Log& log) {
    const Route route = chooseRoute(wanted_, isSoftware_, frame);
    log.detail(fmt::format("rasterizer: {}, since {}", route.usesCpu ? "cpu" : "gl", route.reason));
    painter_.setUsesCpu(route.usesCpu);
    return route.usesCpu;
  }

  Sampling samplingFor(const Settings& settings, const DrawList& list, bool usesCpu, bool mixesSplats) const {
    const bool blends = !list.translucent.empty() || mixesSplats || settings.keepsLight;
    // Peeling reads depth for each sample, which multisampling in GL 3.3 does not allow.
    Sampling sampling = Sampling::choose(settings.samples, (usesCpu || canMultisample_) && !blends);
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

  Image expose(const Exposure& exposure) {
    return film_.expose(exposure.sampling, [&](const Window& tile, size_t pass, const gl::Target& target) {
      const auto& [frame, view, list, sampling, splats] = exposure;
      painter_.setWindow(tile, sampling, pass);
      drawBackdrop(frame, target);
      painter_.paintSolid(list, target);
      if (ground_.shows(frame)) ground_.draw(frame, view, painter_.window(), target.spec().size, film_);
      if (splats != nullptr) splats->begin(tile, target);
      if (!list.translucent.empty()) transparency_.draw(target, list, painter_, splats);
      if (splats != nullptr) splats->drawBehind(nullptr, target);
    });
  }

  Image exposeInMemory(const Exposure& exposure) {
    const Frame& frame = exposure.frame;
    const auto paint = [&](const Window& tile, const raster::Viewport& viewport,
                           const raster::Canvas& canvas) {
      painter_.setWindow(tile, exposure.sampling);
      if (frame.settings.environment.isVisible || frame.settings.backgroundImage)
        film_.drawBackground(canvas, [&](const gl::Target& target) { drawBackdrop(frame, target); });
      if (!ground_.shows(frame)) return painter_.paintSolid(exposure.list, viewport, canvas, nullptr);
      const raster::Overlay ground{ground_.depthPlane(exposure.view, tile, viewport.size),
                                   film_.drawOverlay(canvas, [&](const gl::Target&) {
                                     ground_.draw(frame, exposure.view, tile, viewport.size, film_);
                                   })};
      painter_.paintSolid(exposure.list, viewport, canvas, &ground);
    };
    return film_.exposeInMemory(exposure.sampling, paint);
  }

  void drawBackdrop(const Frame& frame, const gl::Target& target) {
    if (frame.settings.environment.isVisible) {
      environment_.drawBackdrop(frame, painter_.window(), target.spec().size, film_);
    } else if (frame.settings.backgroundImage) {
      background_.draw(frame.settings, painter_.window(), target.spec().size, film_);
    }
  }

  const Rasterizer wanted_;
  const bool isSoftware_;
  const bool canMultisample_ = gl::integer(GL_MAX_SAMPLES) >= 4;
  gl::Programs programs_;
  Resources resources_;
  SurfacePainter painter_{programs_, resources_};
  TransparencyPass transparency_;
  EnvironmentLight environment_;
  BackgroundPass background_;
  ShadowPass shadows_;
  SoftShadowPass softShadows_;
  OcclusionPass occlusion_;
  GroundPass ground_;
  ShapePass shapes_;
  AovPass aovs_;
  std::optional<LensWarp> warp_;
  Film film_{programs_};
};

Renderer::Renderer(Rasterizer wanted, bool isSoftware)
    : pipeline_(std::make_unique<Pipeline>(wanted, isSoftware)) {
  glDisable(GL_DITHER);
}

Renderer::~Renderer() = default;

std::vector<AovImage> Renderer::renderAovs(const Frame& frame, const std::vector<const Aov*>& aovs,
                                           Log& log) {
  return pipeline_->renderAovs(frame, aovs, log);
}

size_t Renderer::programCount() const {
  return pipeline_->programCount();
}

Image Renderer::render(const Frame& frame, Log& log) {
  return pipeline_->render(frame, log);
}

}  // namespace headlight
