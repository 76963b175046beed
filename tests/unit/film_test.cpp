#include "core/jobs/engine.h"
#include "tests/unit/support.h"

namespace headlight::tests {
namespace {

/// A square of side 2 that fills a picture of 8 by 8, unless it is moved.
Frame squareOver(std::string_view background, std::string_view keys, int samples) {
  return frameOf(fmt::format(
      R"({{image: {{size: 8, samples: {}, background: {}}}, shading: {{tone_map: none}}, lights: [], environment: {{source: none}},
          camera: {{azimuth: 0, elevation: 0, target: [0, 0, 0], projection: orthographic, height: 2}},
          objects: [{{shape: plane, rotation: [90, 0, 0], scale: 2, {}}}]}})",
      samples, background, keys));
}

Pixel middleOf(Engine& engine, Frame frame, bool isLinear) {
  frame.settings.isFilmLinear = isLinear;
  return engine.draw(frame).at(4, 4);
}

TEST_CASE("a linear Film blends light: half of white over black is sRGB's 188") {
  Engine engine({});
  for (const int samples : {1, 4, 16}) {
    const Frame frame = squareOver("black", "shading: pbr, material: {emissive: 1, opacity: 0.5}", samples);
    CHECK(middleOf(engine, frame, true) == Pixel(188, 188, 188, 255));
    CHECK(std::abs(middleOf(engine, frame, false).r - 127.5) == 0.5);
  }
  const Pixel clear =
      middleOf(engine, squareOver("transparent", "material: {diffuse: [1, 0.4, 0], opacity: 0.2}", 4), true);
  CHECK(clear == Pixel(255, 102, 0, 51));
}

TEST_CASE("a linear Film holds light above 1, and exposes it after the samples are averaged") {
  // The square's edge halves the pixel. An sRGB value of 1.8248 is a light of 4, so the mean is 2.
  Engine engine({});
  Frame frame =
      squareOver("black", "position: [-0.875, 0, 0], shading: pbr, material: {emissive: 1.8248}", 4);
  CHECK(middleOf(engine, frame, true).r == 255);
  CHECK(std::abs(middleOf(engine, frame, false).r - 127.5) == 0.5);
  frame.settings.exposure = -3;
  CHECK(middleOf(engine, frame, true).r == 137);  // 1.055 · 0.25^(1 / 2.4) − 0.055
}

}  // namespace
}  // namespace headlight::tests
