// .splat: no header, and 32 bytes for each splat.
#include "core/base/binary/bytes.h"
#include "core/formats/splats/splat_builder.h"

namespace headlight {

Model readSplat(const ModelSource& source) {
  constexpr size_t rowBytes = 32;
  const size_t count = source.bytes.size() / rowBytes;
  if (source.bytes.size() != count * rowBytes) {
    throw InputError(source.at(),
                     "it ends within the splat at byte {}, as each has {} bytes; it is cut short, so copy it "
                     "again",
                     count * rowBytes, rowBytes);
  }
  SplatBuilder builder(count, 0, source);
  for (size_t i = 0; i < count; ++i) {
    const char* row = &source.bytes[i * rowBytes];
    const auto number = [&](size_t at) { return load<float>(row + at); };
    const auto byte = [&](size_t at) { return static_cast<float>(load<uint8_t>(row + at)); };
    builder.set(i, {.centre = {number(0), number(4), number(8)},
                    .scale = {number(12), number(16), number(20)},
                    .rotation = vec4(byte(29), byte(30), byte(31), byte(28)) - 128.0F,
                    .color = vec3(byte(24), byte(25), byte(26)) / 255.0F,
                    .opacity = byte(27) / 255});
  }
  Model model = builder.finish();
  model.up = trainersUp;
  return model;
}

}  // namespace headlight
