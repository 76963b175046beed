// The floor of a workload: starting an empty context, reading the files' bytes, and writing the PNGs, one
// after another, each on all cores. The pictures are drawn outside the clock.
// Usage: floor SIZE FRAMES MODEL...
#include <fstream>

#include "core/base/parallel.h"
#include "core/base/system/output_file.h"
#include "core/image/codecs/png.h"
#include "core/jobs/engine.h"

namespace headlight {
namespace {

void readBytes(const char* path) {
  std::vector<char> buffer(1 << 18);
  std::ifstream file(path, std::ios::binary);
  while (file.read(buffer.data(), std::ssize(buffer))) {
  }
}

void measureFloor(const char* size, int frames, std::span<char*> models) {
  Engine engine({});
  const Stopwatch starting;
  engine.driver();
  const double contextSeconds = starting.seconds();

  const Stopwatch reading;
  parallelFor(models.size(), [&](size_t i) { readBytes(models[i]); });
  const double readSeconds = reading.seconds();

  std::vector<Image> pictures;
  for (const char* model : models) {
    Log log;
    Assets assets(engine.files(), log);
    const Override sizeFlag{"image.size", parseFlagValue(size, "SIZE")};
    Scene scene = loadScene({.input = model, .overrides = {sizeFlag}}, assets);
    std::vector<Shot> planned = sequenceShots(scene, frames, {});
    const ShotList shots(std::move(scene), std::move(planned));
    for (size_t i = 0; i < shots.size(); ++i) pictures.push_back(engine.draw(shots.take(i), log));
  }

  const Stopwatch writing;
  parallelFor(pictures.size(),
              [&](size_t i) { writeFile(fmt::format("{}.png", i), encodePng(pictures[i])); });
  fmt::print("{} {} {}\n", contextSeconds, readSeconds, writing.seconds());
}

}  // namespace
}  // namespace headlight

int main(int argc, char** argv) {
  if (argc < 4) return 2;
  headlight::measureFloor(argv[1], std::stoi(argv[2]), std::span(argv + 3, argv + argc));
}
