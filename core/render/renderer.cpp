#include "core/render/renderer.h"

#include "core/render/effects/environment_light.h"
#include "core/render/effects/ground.h"
#include "core/render/effects/occlusion.h"
#include "core/render/effects/outline.h"
#include "core/render/effects/shadows.h"
#include "core/render/sampling.h"
#include "core/render/surface/transparency.h"

namespace headlight {
namespace {

/// Tiles keep the targets' memory small, and make pictures past the driver's limit possible.
constexpr int largestTile = 2048;

/// Tiles of one size that cover the picture with little to spare.
ivec2 tileSizeFor(ivec2 picture, int scale) {
  const int side = std::min(largestTile, gl::integer(GL_MAX_RENDERBUFFER_SIZE)) / scale;
  const ivec2 tiles = (picture + side - 1) / side;
  return (picture + tiles - 1) / tiles;
}

/// A software rasteriser takes several times as long over a multisampled triangle as over a plain one. So
/// when triangles are much smaller than pixels, and each is shaded for one sample anyway, four plain passes
/// are quicker. Textures and toon bands would come out a little softer that way, so they rule it out.
bool isFinerThanPixels(const DrawList& list, const Settings& settings) {
  size_t triangles = 0;
  for (const DrawItem& item : list.opaque) {
    const auto& [material, shading] = item.surface();
    const bool hasMaps =
        std::any_of(material.maps.begin(), material.maps.end(), [](const Texture& map) { return map.image; });
    if (hasMaps || shading == Shading::Toon || item.isStroke()) return false;
    triangles += item.part().count();
  }
  return static_cast<double>(triangles) > 3e5 + 0.25 * settings.samples * settings.size.x * settings.size.y;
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
    // Peeling reads depth for each sample, which multisampling in GL 3.3 does not allow.
    const bool multisamples =
        canMultisample_ && list.translucent.empty() && !(isSoftware_ && isFinerThanPixels(list, settings));
    const Sampling sampling = Sampling::choose(settings.samples, multisamples);
    const Job job{frame,
                  view,
                  list,
                  sampling,
                  tileSizeFor(settings.size, sampling.scale),
                  sampling.isOnePass() && !settings.isTransparent()};
    requireTargets(job);
    if (settings.effects.ground) ground_.prepare(frame, painter_);
    painter_.begin(frame, view, Output::Color, prepareLighting(job));

    Image picture(settings.size, settings.isTransparent());
    for (int y = 0; y < picture.height; y += job.tileSize.y) {
      for (int x = 0; x < picture.width; x += job.tileSize.x) renderTile(job, {x, y}, picture);
    }
    if (settings.effects.outline > 0) drawOutline(picture, frame, view, list, painter_, geometry_);
    gl::checkErrors("drawing");
    return picture;
  }

  Passes renderPasses(const Frame& frame) {
    const ivec2 size = frame.settings.size;
    resources_.forgetExpired();
    const View view(frame.camera);
    const DrawList list = makeDrawList(frame, view);
    painter_.begin(frame, view, Output::Geometry);
    Passes passes;
    passes.normal = Image(size, false);
    passes.depth.resize(passes.normal.pixels.size());
    passes.mask.resize(passes.normal.pixels.size());
    passes.objectCount = frame.objectCount;
    const ivec2 tile = tileSizeFor(size, 1);
    const ivec2 tiles = (size + tile - 1) / tile;
    for (int i = 0; i < tiles.x * tiles.y; ++i) {
      const ivec2 corner = ivec2(i % tiles.x, i / tiles.x) * tile;
      geometry_.draw(list, {corner, tile}, tile, painter_);
      int place = 0;
      for (const ShapeSample& sample : geometry_.read()) {
        const ivec2 at = corner + ivec2(place % tile.x, place / tile.x);
        ++place;
        if (sample.isEmpty() || at.x >= size.x || at.y >= size.y) continue;
        const auto index = static_cast<size_t>(&passes.normal.at(at.x, at.y) - passes.normal.row(0));
        passes.normal.pixels[index] = toPixel(vec4(sample.normal() / 2.0F + 0.5F, 1));
        passes.depth[index] = static_cast<float>(sample.depth * view.worldUnitsPerViewUnit());
        passes.mask[index] = static_cast<uint32_t>(sample.object());
      }
    }
    gl::checkErrors("drawing");
    return passes;
  }

 private:
  struct Job {
    const Frame& frame;
    const View& view;
    const DrawList& list;
    const Sampling& sampling;
    ivec2 tileSize;
    /// What the driver draws is the picture, with no sums or division left to do.
    bool isDirect;
  };

  LightingExtras prepareLighting(const Job& job) {
    const Frame& frame = job.frame;
    const Effects& effects = frame.settings.effects;
    LightingExtras extras{.hasOcclusion = effects.occlusion};
    if (effects.shadows) shadows_.draw(frame, job.view, painter_, extras);
    if (effects.occlusion) occlusion_.draw(frame, job.view, job.list, painter_, programs_);
    environment_.prepare(frame);
    extras.setUniforms = [this, &frame, effects](const gl::Program& program) {
      if (effects.shadows) ShadowPass::setUniforms(program, frame);
      if (effects.occlusion) occlusion_.setUniforms(program);
      environment_.setUniforms(program, frame);
    };
    return extras;
  }

  void requireTargets(const Job& job) {
    const ivec2 size = job.tileSize * job.sampling.scale;
    const GLenum format = job.isDirect ? GL_RGBA8 : GL_RGBA16;
    scene_.require({.size = size, .color = format, .depth = true, .samples = job.sampling.multisamples});
    if (job.sampling.multisamples > 1) resolved_.require({.size = size, .color = format});
  }

  void renderTile(const Job& job, ivec2 corner, Image& picture) {
    const ivec2 used = glm::min(job.tileSize, picture.size() - corner);
    painter_.setWindow({corner, job.tileSize}, job.sampling);
    if (job.isDirect) {
      drawPass(job);
      glPixelStorei(GL_PACK_ROW_LENGTH, picture.width);
      glReadPixels(0, 0, used.x, used.y, GL_RGBA, GL_UNSIGNED_BYTE, &picture.at(corner.x, corner.y));
      glPixelStorei(GL_PACK_ROW_LENGTH, 0);
      return;
    }
    const int scale = job.sampling.scale;
    const ivec2 drawn = used * scale;
    samples_.resize(static_cast<size_t>(drawn.x) * static_cast<size_t>(drawn.y));
    sums_.reset(used);
    for (size_t pass = 0; pass < job.sampling.shifts.size(); ++pass) {
      painter_.setPass(pass);
      drawPass(job);
      glReadPixels(0, 0, drawn.x, drawn.y, GL_RGBA, GL_UNSIGNED_SHORT, samples_.data());
      sums_.add(samples_, scale);
    }
    sums_.store(picture, corner);
  }

  /// Leaves the result, with one sample a pixel, bound for reading.
  void drawPass(const Job& job) {
    const Window& window = painter_.window();
    // Rounded here, so that every driver and target format stores the same byte.
    scene_.clear(vec4(toPixel(job.frame.settings.background)) / 255.0F);
    if (job.frame.settings.environment.isVisible)
      environment_.drawBackdrop(job.frame, window, scene_.spec().size, programs_);
    painter_.paintSolid(job.list);
    if (job.frame.settings.effects.ground) ground_.draw(job.frame, job.view, window, programs_);
    if (!job.list.translucent.empty()) transparency_.draw(scene_, job.list.translucent, painter_, programs_);
    if (job.sampling.multisamples > 1) scene_.resolveInto(resolved_);
  }

  const bool isSoftware_;
  const bool canMultisample_ = gl::integer(GL_MAX_SAMPLES) >= 4;
  gl::Programs programs_;
  Resources resources_;
  SurfacePainter painter_{programs_, resources_, isSoftware_};
  TransparencyPass transparency_;
  EnvironmentLight environment_;
  ShadowPass shadows_;
  OcclusionPass occlusion_;
  GroundPass ground_;
  ShapePass geometry_;
  gl::Target scene_;
  gl::Target resolved_;
  std::vector<glm::u16vec4> samples_;
  SampleSums sums_;
};

Renderer::Renderer(Tuning tuning) : pipeline_(std::make_unique<Pipeline>(tuning)) {
  glDisable(GL_DITHER);
}

Renderer::~Renderer() = default;

Passes Renderer::renderPasses(const Frame& frame) {
  return pipeline_->renderPasses(frame);
}

Image Renderer::render(const Frame& frame) {
  return pipeline_->render(frame);
}

}  // namespace headlight
