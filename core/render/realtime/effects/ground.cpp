#include "core/render/realtime/effects/ground.h"

#include <numeric>

#include "core/render/realtime/effects/splat_pass.h"
#include "core/shots/ground_shadow.h"

namespace headlight {
namespace {

constexpr int mapTexels = 384;
constexpr size_t rowLength = mapTexels;
/// The shadow is drawn slightly in front, since the scene may have a floor of its own in the same plane.
constexpr raster::DepthOffset overFloor{-0.25F, -16};

/// One box filter along the rows, written out transposed, so that two calls cover both directions.
std::vector<float> blurAndTurn(const std::vector<float>& values, size_t radius) {
  std::vector<float> turned(values.size());
  std::vector<float> sums(rowLength + 1);
  for (size_t y = 0; y < rowLength; ++y) {
    std::partial_sum(&values[y * rowLength], &values[y * rowLength] + rowLength, sums.begin() + 1);
    for (size_t x = 0; x < rowLength; ++x) {
      turned[x * rowLength + y] =
          (sums[std::min(x + radius + 1, rowLength)] - sums[x - std::min(x, radius)]) /
          static_cast<float>(2 * radius + 1);
    }
  }
  return turned;
}

/// Something at height h hides the sky from about h around it. So the shadow is the mean of the footprints up
/// to several heights, each blurred by about that height. Heights are in texels.
std::vector<float> shadeFrom(const std::vector<float>& heights, const Effects& effects) {
  // A softness above 1 has made the texels larger.
  const auto shrinking = static_cast<float>(1 / std::max(effects.groundSoftness, 1.0));
  std::vector<float> shade(heights.size());
  for (const float reach : {2.0F, 6.0F, 14.0F, 30.0F}) {
    const auto radius = static_cast<size_t>(std::lround(reach * shrinking * effects.groundSoftness));
    std::vector<float> footprint(heights.size());
    for (size_t i = 0; i < heights.size(); ++i)
      footprint[i] = std::clamp(1.5F - heights[i] / (3 * reach * shrinking), 0.0F, 1.0F);
    for (int pass = 0; pass < 6; ++pass)
      footprint = blurAndTurn(footprint, radius);  // Three boxes are nearly a Gaussian.
    for (size_t i = 0; i < shade.size(); ++i)
      shade[i] += footprint[i] * static_cast<float>(effects.groundStrength / 4);
  }
  return shade;
}

/// Returns the depths of the plane z = 0 over a target of this size.
raster::DepthPlane planeOf(const dmat4& toClip, ivec2 size) {
  const dmat4 toWindow = scaling(dvec3(size, 1) / 2.0) * translation(dvec3(1)) * toClip;
  // Over the plane, z is a sum of multiples of x, y and w.
  const auto rowOf = [&](int i) { return dvec3(toWindow[0][i], toWindow[1][i], toWindow[3][i]); };
  const vec3 multiples = glm::inverse(dmat3(rowOf(0), rowOf(1), rowOf(3))) * rowOf(2);
  return {multiples.z, multiples};
}

}  // namespace

void GroundPass::prepare(const Frame& frame, SurfacePainter& painter) {
  const Effects& effects = frame.settings.effects;
  // The scene's own floor takes the shadow, and casts none.
  Frame casters = frame;
  std::erase_if(casters.draws, [&](const Draw& draw) {
    const Bounds box = draw.extent().bounds.transformed(draw.toWorld);
    return box.max.y - frame.groundHeight <= largest(box.size()) * 1e-6;
  });
  Bounds all;
  for (const Draw& draw : casters.draws) all.add(boundsOf(draw.extent(), draw.toWorld));
  groundToWorld_.reset();
  // The map is twice the footprint's width, which leaves room for the widest blur.
  const double half = groundShadowScale(all) * std::max(effects.groundSoftness, 1.0);
  if (half == 0) return;
  const Camera below{translation({all.centre().x, frame.groundHeight, all.centre().z}) * rotation(0, 90),
                     Lens::orthographic(2 * half, dvec2(mapTexels)), -0.01 * half, 2 * half};
  groundToWorld_ = below.toWorld * scaling({2 * half, -2 * half, 1}) * translation({-0.5, -0.5, 0});
  const dvec2 tuning(effects.groundStrength, effects.groundSoftness);
  if (!cache_.isStale(casters.draws, {below}) && tuning == tuning_) return;
  tuning_ = tuning;

  heights_.require({.size = ivec2(mapTexels), .depth = true});
  heights_.clear(vec4(0));
  const View view(below);
  painter.begin(casters, view, Output::Depth);
  painter.setWindow({dvec2(0), dvec2(mapTexels)});
  painter.paintSolid(makeDrawList(casters, view, Sides::Both), heights_);
  addSplatDepths(casters, view, heights_);
  std::vector<float> heights = heights_.readDepth();
  for (float& height : heights)
    height = static_cast<float>(glm::mix(below.near, below.far, double{height}) / (2 * half) * mapTexels);
  shade_ = gl::makeLinearTexture(GL_R8, ivec2(mapTexels), GL_RED, shadeFrom(heights, effects).data());
}

bool GroundPass::shows(const Frame& frame) const {
  const Camera& camera = frame.camera;
  const bool isSeenFromAbove =
      camera.lens.isOrthographic ? camera.toWorld[2].y > 0 : camera.position().y > frame.groundHeight;
  return frame.settings.effects.ground && groundToWorld_ && isSeenFromAbove;
}

raster::DepthPlane GroundPass::depthPlane(const View& view, const Window& window, ivec2 size) const {
  return planeOf(view.viewToClip(window) * view.worldToView() * *groundToWorld_, size).offsetBy(overFloor);
}

void GroundPass::draw(const Frame& frame, const View& view, const Window& window, ivec2 size,
                      const FilmPrograms& film) const {
  const gl::Program& program = film.programs().use(
      {.vertex = {"effects/ground.vert"}, .fragment = {"effects/ground.frag"}, .defines = film.defines()});
  const dmat4 groundToView = view.worldToView() * *groundToWorld_;
  const dmat4 groundToClip = view.viewToClip(window) * groundToView;
  // With glPolygonOffset, softpipe clamps the corners' depths, which tilts the plane.
  const float offset = raster::DepthPlane{0, planeOf(groundToClip, size).slope}.offsetBy(overFloor).atOrigin;
  program.set("groundToClip",
              mat4(translation({0, 0, std::isfinite(offset) ? 2 * offset : 0}) * groundToClip));
  program.set("groundToPicture", mat4(view.viewToClip({dvec2(0), frame.settings.size}) * groundToView));
  program.set("shade", 0);
  gl::bindTexture(0, shade_);
  // It reaches past the near and far planes, which were fitted to the model.
  constexpr std::array<GLenum, 3> modes = {GL_DEPTH_CLAMP, GL_BLEND, GL_DEPTH_TEST};
  for (const GLenum mode : modes) glEnable(mode);
  glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
  glDepthFunc(GL_LEQUAL);
  glDepthMask(GL_FALSE);
  film.programs().drawWithoutVertices(GL_TRIANGLE_STRIP, 4);
  glDepthMask(GL_TRUE);
  glDepthFunc(GL_LESS);
  for (const GLenum mode : modes) glDisable(mode);
}

}  // namespace headlight
