#include "core/render/realtime/realtime_integrator.h"

#include "core/render/realtime/aov_pass.h"
#include "core/render/realtime/blur.h"
#include "core/render/realtime/color_pass.h"

namespace headlight {

struct RealtimeIntegrator::Passes {
  gl::Programs programs;
  Resources resources;
  SurfacePainter painter{programs, resources};
  ColorPass color{programs, painter};
  AovPass aovs{painter};
  std::optional<LensWarp> lastWarp;

  /// Returns null for a lens with no distortion. The last warp is kept, since it is slow to make.
  const LensWarp* warpFor(const Lens& lens) {
    if (lens.distortion.isNone()) return nullptr;
    if (!lastWarp || lastWarp->lens() != lens) lastWarp.emplace(lens);
    return &*lastWarp;
  }

  void drawColor(const Take& take, Film& film, Log& log) {
    const int exposures = exposuresFor(take, aovs);
    const auto drawUndistorted = [&](const Frame& frame, Film& on) {
      if (exposures == 0) return color.draw(frame, on.isLinear(), on, log);
      log.detail(fmt::format("blur: {} exposures", exposures));
      drawBlurred(take, frame, exposures, on, [&](const Frame& exposed, bool needsLight, Film& sum) {
        Log toldOnce;
        resources.forgetExpired();
        color.draw(exposed, needsLight, sum, toldOnce);
      });
    };
    const LensWarp* warp = warpFor(take.frame.camera.lens);
    if (warp == nullptr) return drawUndistorted(take.frame, film);
    const Frame pinhole = warp->pinholeFrame(take.frame, take.frame.settings.samples);
    Film undistorted(pinhole.settings, {film.isLinear() ? Medium::Linear : Medium::Display});
    drawUndistorted(pinhole, undistorted);
    warp->resample(undistorted, pinhole.camera.lens, take.frame.settings.samples, film);
  }
};

RealtimeIntegrator::RealtimeIntegrator(Rasterizer wanted, bool isSoftware)
    : wanted_(wanted), isSoftware_(isSoftware), passes_(std::make_unique<Passes>()) {
  glDisable(GL_DITHER);
}

RealtimeIntegrator::~RealtimeIntegrator() = default;

void RealtimeIntegrator::render(const Take& take, Film& film, Log& log) {
  const Route route = chooseRoute(wanted_, isSoftware_, take.frame);
  log.detail(fmt::format("rasterizer: {}, since {}", route.usesCpu ? "cpu" : "gl", route.reason));
  passes_->painter.setUsesCpu(route.usesCpu);
  passes_->resources.forgetExpired();
  if (!film.aovs().empty()) passes_->aovs.draw(take.frame, passes_->warpFor(take.frame.camera.lens), film);
  if (film.hasColor()) passes_->drawColor(take, film, log);
  gl::checkErrors("drawing");
}

size_t RealtimeIntegrator::programCount() const {
  return passes_->programs.count();
}

}  // namespace headlight
