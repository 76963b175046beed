
#include "core/gl/device.h"
#include "core/render/renderer.h"
#include "core/render/software/triangle_culler.h"
#include "tests/unit/support.h"

namespace headlight::tests {
namespace {

TEST_CASE("the culler drops what is hidden, outside or between samples, and keeps the rest") {
  Mesh mesh;
  mesh.bounds = {{-1, -1, 0}, {3, 1, 0}};
  std::vector<uint32_t> triangles;
  const auto add = [&](vec2 pixel, float side, float turn) {
    for (const vec2 corner : {vec2(0), vec2(side, 0), vec2(0, side * turn)}) {
      triangles.push_back(static_cast<uint32_t>(mesh.positions.size()));
      mesh.positions.emplace_back((pixel + corner) / 4.0F - 1.0F, 0);
    }
  };
  add({2.4, 2.4}, 0.3F, 1);   // Round a centre.
  add({2.4, 2.6}, 0.3F, -1);  // The same, but clockwise.
  add({2.6, 2.6}, 0.3F, 1);   // Between centres.
  add({2.2, 2.2}, 0.5F, 1);   // Only its box holds one.
  add({9, 2}, 3, 1);          // Outside.
  add({2.5, 2.5}, 0.3F, 1);   // A corner is on one.
  TriangleCuller culler;
  REQUIRE(culler.project(mesh, {.size = ivec2(8)}));
  CHECK((culler.cull(triangles, -1) == std::vector<uint8_t>{1, 0, 0, 0, 0, 1, 0, 0}));
}

TEST_CASE("culling changes no byte of a picture") {
  const gl::Context context({.softwareOnly = true});
  Renderer culling(Tuning::Software);
  Renderer plain(Tuning::Gpu);
  Random random(5);
  for (int round = 0; round < 24; ++round) {
    const std::string scene = fmt::format(
        "image: {{size: [{}, 61], samples: {}}}\neffects: {{shadows: {}}}\n"
        "camera: {{azimuth: {}, zoom: {}, projection: {}}}\n"
        "objects: [{{shape: knot, detail: 40, scale: [{}, 1, 1]}}, {{shape: plane, detail: 90, scale: 2, "
        "material: {{opacity: {}}}}}]",
        40 + random.below(90), round % 2 == 0 ? 1 : 4, round % 3 == 0, random.real(0, 360),
        std::exp2(random.real(-1, round < 20 ? 2 : 9)), round % 8 == 1 ? "orthographic" : "perspective",
        random.real(-2, 2), round % 5 == 1 ? 0.5 : 1);
    CAPTURE(scene);
    const Frame frame = frameOf(scene);
    CHECK((culling.render(frame).pixels == plain.render(frame).pixels));
  }
}

TEST_CASE("a mesh finer than the pixels looks the same in four passes as multisampled") {
  const gl::Context context({.softwareOnly = true});
  const Frame frame = frameOf("image: {size: 96}\nobjects: [{shape: torus, detail: 800}]");
  const Image passes = Renderer(Tuning::Software).render(frame);
  const Image multisampled = Renderer(Tuning::Gpu).render(frame);
  size_t off = 0;
  for (size_t i = 0; i < passes.pixels.size(); ++i)
    off += largest(glm::abs(glm::ivec4(passes.pixels[i]) - glm::ivec4(multisampled.pixels[i]))) > 1 ? 1U : 0U;
  // A sample that lies on a silhouette may fall either way.
  CHECK(off <= 2);
}

}  // namespace
}  // namespace headlight::tests
