#include "core/render/realtime/color_pass.h"

#include "core/render/realtime/effects/outline.h"

namespace headlight {
namespace {

/// Soft shadows trace no rays from points, lines, or surfaces that are lit by vertex or by face.
bool isUntraced(const DrawItem& item) {
  return item.isStroke() || item.surface().shading->rate != ShadingModel::Rate::PerPixel;
}

/// The background is rounded here, so that every driver and format stores the same byte.
vec4 backgroundOf(const Settings& settings) {
  return vec4(toPixel(settings.background)) / 255.0F;
}

}  // namespace

void ColorPass::draw(const Frame& frame, bool needsLight, Film& film, Log& log) {
  const Settings& settings = frame.settings;
  const View view(frame.camera);
  const DrawList list = makeDrawList(frame, view);
  if (painter_.usesCpu() && !list.translucent.empty())
    log.detail("rasterizer: gl for the translucent surfaces, since they are peeled in layers");
  const auto isLinear = [](const DrawItem& item) { return item.surface().shading->isLinear; };
  const bool writesLight = needsLight || std::ranges::any_of(list.translucent, isLinear);
  const FilmPrograms programs(programs_, settings, writesLight);

  std::optional<SplatRaster> splats;
  std::optional<SplatPass> mixedSplats;
  if (frame.hasSplats()) splats.emplace(frame, view);
  if (splats && (!list.opaque.empty() || !list.translucent.empty()))
    mixedSplats.emplace(*splats, view, programs);
  std::optional<Outline> outline;
  if (settings.effects.outline > 0)
    outline.emplace(frame, view, list, painter_, shapes_, splats ? &*splats : nullptr);
  if (settings.effects.ground) ground_.prepare(frame, painter_);

  Plan plan{frame, view, list, programs, mixedSplats ? &*mixedSplats : nullptr, writesLight};
  // Peeling reads depth for each sample, which multisampling in GL 3.3 does not allow.
  plan.sampling =
      Sampling::choose(settings.samples, (painter_.usesCpu() || canMultisample_) && !plan.blends());
  if (list.hasGlass()) plan.sampling.avoidTiles(settings.size);
  painter_.begin(frame, view, Output::Color, prepareLighting(plan));

  const bool isDirect =
      plan.sampling.isOnePass() && !plan.blends() && !settings.isTransparent() && !film.isLinear();
  const std::vector<Tile> tiles = drawableTiles(settings.size, plan.sampling.scale, plan.sampling.tileSide);
  for (const Tile& area : tiles) {
    FilmTile tile(film, area);
    drawTile(plan, {area.corner, tiles[0].size}, isDirect, tile);
    if (splats && !mixedSplats) laySplatsOver(tile, *splats);
    if (outline) outline->layOver(tile);
    tile.store();
  }
}

LightingExtras ColorPass::prepareLighting(const Plan& plan) {
  const Frame& frame = plan.frame;
  const View& view = plan.view;
  const DrawList& list = plan.list;
  const Effects& effects = frame.settings.effects;
  LightingExtras extras{.defines = plan.programs.defines(), .hasOcclusion = effects.occlusion};
  const bool usesMaps =
      effects.shadows &&
      (!effects.softShadows || std::any_of(list.opaque.begin(), list.opaque.end(), isUntraced) ||
       std::any_of(list.translucent.begin(), list.translucent.end(), isUntraced));
  if (usesMaps) shadows_.draw(frame, view, painter_, extras);
  if (effects.softShadows) softShadows_.draw(frame, view, list, painter_, extras);
  if (effects.occlusion) occlusion_.draw(frame, view, list, painter_, programs_);
  environment_.prepare(frame);
  extras.setUniforms = [this, &plan, &frame, effects, usesMaps](const gl::Program& program) {
    if (usesMaps) ShadowPass::setUniforms(program, frame);
    if (effects.softShadows) softShadows_.setUniforms(program);
    if (effects.occlusion) occlusion_.setUniforms(program);
    plan.programs.setUniforms(program);
    environment_.setUniforms(program, frame);
  };
  return extras;
}

void ColorPass::drawTile(const Plan& plan, const Window& window, bool isDirect, FilmTile& film) {
  const Sampling& sampling = plan.sampling;
  const ivec2 size = film.area().size * sampling.scale;
  // Samples that are yet to be averaged have 16 bits, so that dividing by a small alpha leaves no fringe.
  if (!isDirect && !plan.writesLight)
    samples_.assign(areaOf(size), glm::round(backgroundOf(plan.frame.settings) * float{UINT16_MAX}));
  const raster::Canvas canvas =
      isDirect ? raster::Canvas{film.developedPixels(), size, plan.frame.settings.size.x, 1}
               : raster::Canvas{samples_.data(), size, size.x, 2};
  for (size_t pass = 0; pass < sampling.shifts.size(); ++pass) {
    painter_.setWindow(window, sampling, pass);
    if (plan.writesLight) {
      drawInTarget(plan, window, std::nullopt);
      target_.readLight(film, sampling.scale);
      continue;
    }
    if (painter_.usesCpu() && !plan.blends()) {
      drawInMemory(plan, window, canvas);
    } else {
      drawInTarget(plan, window, gl::formatWith(canvas.channelBytes));
      target_.read(canvas);
    }
    if (!isDirect) film.addDeveloped(sampling.scale, samples_);
  }
}

void ColorPass::drawInTarget(const Plan& plan, const Window& window, std::optional<GLenum> format) {
  const ivec2 size = ivec2(window.size) * plan.sampling.scale;
  const gl::Target& target =
      target_.begin(size, format, plan.sampling.multisamples, backgroundOf(plan.frame.settings));
  drawBackdrop(plan, size);
  painter_.paintSolid(plan.list, target);
  if (ground_.shows(plan.frame)) ground_.draw(plan.frame, plan.view, painter_.window(), size, plan.programs);
  if (plan.splats != nullptr) plan.splats->begin(window, target);
  if (!plan.list.translucent.empty()) transparency_.draw(target, plan.list, painter_, plan.splats);
  if (plan.splats != nullptr) plan.splats->drawBehind(nullptr, target);
}

void ColorPass::drawInMemory(const Plan& plan, const Window& window, const raster::Canvas& canvas) {
  const Settings& settings = plan.frame.settings;
  const raster::Viewport viewport(ivec2(window.size) * plan.sampling.scale, plan.sampling.multisamples);
  const GLenum format = gl::formatWith(canvas.channelBytes);
  // GL still draws the backdrop and the ground, which have one colour in each pixel.
  if (settings.environment.isVisible || settings.backgroundImage) {
    target_.beginFlat(viewport.size, format, backgroundOf(settings));
    drawBackdrop(plan, viewport.size);
    target_.read(canvas);
  }
  if (!ground_.shows(plan.frame)) return painter_.paintSolid(plan.list, viewport, canvas, nullptr);
  groundSamples_.resize(areaOf(canvas.size));
  const raster::Overlay ground{ground_.depthPlane(plan.view, window, viewport.size),
                               {groundSamples_.data(), canvas.size, canvas.size.x, canvas.channelBytes}};
  target_.beginFlat(viewport.size, format, vec4(0));
  ground_.draw(plan.frame, plan.view, window, viewport.size, plan.programs);
  target_.read(ground.picture);
  painter_.paintSolid(plan.list, viewport, canvas, &ground);
}

void ColorPass::drawBackdrop(const Plan& plan, ivec2 size) {
  if (plan.frame.settings.environment.isVisible) {
    environment_.drawBackdrop(plan.frame, painter_.window(), size, plan.programs);
  } else if (plan.frame.settings.backgroundImage) {
    background_.draw(plan.frame.settings, painter_.window(), size, plan.programs);
  }
}

}  // namespace headlight
