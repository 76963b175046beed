#include "core/render/realtime/effects/soft_shadows.h"

namespace headlight {
namespace {

/// The map has a texel for each four samples, as far as memory allows.
ScreenMap mapFor(const Settings& settings) {
  constexpr double mostTexels = 2048 * 2048;
  const dvec2 picture(settings.size);
  const double scale = std::sqrt(std::max(settings.samples / 4, 1));
  return {picture, std::max({1 / scale, std::sqrt(picture.x * picture.y / mostTexels),
                             (largest(picture) + 1) / gl::integer(GL_MAX_TEXTURE_SIZE)})};
}

gl::Texture makeSlices(int unit, ivec2 size, int count) {
  gl::Texture texture = gl::Texture::create();
  gl::bindTexture(unit, texture, 0, GL_TEXTURE_2D_ARRAY);
  glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_RGBA32F, size.x, size.y, count, 0, GL_RGBA, GL_FLOAT, nullptr);
  glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  return texture;
}

void uploadSlice(int unit, const gl::Texture& texture, ivec2 size, int slice,
                 const std::vector<vec4>& texels) {
  gl::bindTexture(unit, texture, 0, GL_TEXTURE_2D_ARRAY);
  glTexSubImage3D(GL_TEXTURE_2D_ARRAY, 0, 0, 0, slice, size.x, size.y, 1, GL_RGBA, GL_FLOAT, texels.data());
}

std::vector<vec4> readAttachment(GLenum attachment, ivec2 size) {
  std::vector<vec4> texels(areaOf(size));
  glReadBuffer(GL_COLOR_ATTACHMENT0 + attachment);
  glReadPixels(0, 0, size.x, size.y, GL_RGBA, GL_FLOAT, texels.data());
  return texels;
}

}  // namespace

void SoftShadowPass::draw(const Frame& frame, const View& view, const DrawList& list, SurfacePainter& painter,
                          LightingExtras& extras) {
  const TracedLayout layout(frame);
  extras.traced = {layout.slots, layout.lightSlices, layout.sliceCount()};
  if (frame.reusesTracedLight) {
    viewToMap_ = worldToMap_ * view.viewToWorld();
    return;
  }
  const ScreenMap screen = mapFor(frame.settings);
  const int sheets = list.translucent.empty() ? 1 : 2;
  tracer_.update(frame, layout);
  makeRoom(screen.size, sheets, layout.sliceCount());

  gBuffer_.clear(vec4(0));
  painter.begin(frame, view, Output::GBuffer);
  painter.setWindow(screen.window);
  for (int sheet = 0; sheet < sheets; ++sheet) {
    if (sheet == 0) {
      painter.paintSolid(list, gBuffer_);
    } else {
      glClear(GL_COLOR_BUFFER_BIT);
      glDepthFunc(GL_LEQUAL);
      painter.paintTranslucent(list, Coverage::SeeThrough);
      glDepthFunc(GL_LESS);
    }
    tracer_.trace(readGBuffer(view, screen, sheet), layout, [&](int slice, const std::vector<vec4>& texels) {
      uploadSlice(TracedValuesUnit, values_, screen.size, sheet * layout.sliceCount() + slice, texels);
    });
  }
  viewToMap_ = screen.fromView(view);
  worldToMap_ = screen.fromView(view) * view.worldToView();
}

void SoftShadowPass::makeRoom(ivec2 size, int sheets, int slicesEach) {
  gBuffer_.require({.size = size, .colors = {GL_RGBA32F, GL_RGBA32F, GL_RGBA32F}, .depth = true});
  if (const glm::ivec4 room(size, sheets, slicesEach); std::exchange(room_, room) == room) return;
  shapes_ = makeSlices(TracedShapesUnit, size, sheets);
  values_ = makeSlices(TracedValuesUnit, size, sheets * slicesEach);
  gl::checkErrors("making room for soft shadows");
}

GBuffer SoftShadowPass::readGBuffer(const View& view, const ScreenMap& screen, int sheet) const {
  const std::vector<vec4> shapes = readAttachment(0, screen.size);
  const std::vector<vec4> faces = readAttachment(1, screen.size);
  const std::vector<vec4> glosses = readAttachment(2, screen.size);
  uploadSlice(TracedShapesUnit, shapes_, screen.size, sheet, shapes);

  const Lens& lens = view.lens();
  const dmat4 viewToRays = tracer_.worldToRays() * view.viewToWorld();
  const mat3 turn(view.camera().toWorld);
  const double texelSize = screen.texelSize(view).y * glm::length(viewToRays[0]);
  const auto pointAt = [&](ivec2 at, const vec4& shape, const vec4& face, const vec4& gloss) {
    const dvec2 onPlane = lens.planePointAt(screen.window.corner + (dvec2(at) + 0.5) * screen.reduction);
    const dvec3 position(onPlane * lens.spreadAt(shape.w), -shape.w);
    VisiblePoint point;
    point.texel = at;
    point.position = transformPoint(viewToRays, position);
    point.footprint = static_cast<float>(texelSize * lens.spreadAt(shape.w));
    point.clearance = 0.1F * point.footprint + 4e-6F;
    point.toViewer = turn * (lens.isOrthographic ? vec3(0, 0, 1) : vec3(glm::normalize(-position)));
    point.normal = turn * vec3(shape);
    point.faceNormal = vec3(face) == vec3(0) ? point.normal : turn * vec3(face);
    // A file's normals may point to the other side than its faces do.
    if (glm::dot(point.normal, point.faceNormal) < 0) point.normal = point.faceNormal;
    point.glossyNormal = vec3(gloss) == vec3(0) ? point.normal : turn * vec3(gloss);
    point.roughness = gloss.w;
    point.transmits = face.w < 0;
    point.reflectance = point.transmits ? -1 - face.w : face.w;
    return point;
  };
  std::vector<size_t> surfaces;
  for (size_t i = 0; i < shapes.size(); ++i) {
    if (glm::dot(vec3(shapes[i]), vec3(shapes[i])) > 0.9F && isFinite(shapes[i] + faces[i] + glosses[i]))
      surfaces.push_back(i);
  }
  std::vector<VisiblePoint> points(surfaces.size());
  const auto width = static_cast<size_t>(screen.size.x);
  parallelRanges(points.size(), [&](size_t first, size_t end) {
    for (size_t point = first; point < end; ++point) {
      const size_t i = surfaces[point];
      points[point] = pointAt(ivec2(i % width, i / width), shapes[i], faces[i], glosses[i]);
    }
  });
  return {screen.size, std::move(points)};
}

void SoftShadowPass::setUniforms(const gl::Program& program) const {
  program.set("tracedShapes", TracedShapesUnit);
  program.set("tracedValues", TracedValuesUnit);
  program.set("viewToTraced", viewToMap_);
}

}  // namespace headlight
