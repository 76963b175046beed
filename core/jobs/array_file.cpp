#include "core/jobs/array_file.h"

#include <fcntl.h>

#include <numeric>

#include "core/scene/parts.h"

namespace headlight {
namespace {

struct ArrayElement {
  std::string_view type;
  size_t bytes;
  size_t channels;
};

ArrayElement elementOf(PixelType type) {
  if (type == PixelType::Rgb8) return {"uint8", 1, 3};
  if (type == PixelType::Length) return {"float32", 4, 1};
  return type == PixelType::Point ? ArrayElement{"float32", 4, 3} : ArrayElement{"int32", 4, 1};
}

}  // namespace

ArrayFile::ArrayFile(const Request& request, const ShotList& shots, ivec2 size, Files& files)
    : path_(request.arrays) {
  if (path_.empty()) return;
  size_t end = 0;
  const auto plan = [&](std::string_view pass, const ArrayElement& element) {
    std::vector<size_t> shape = {static_cast<size_t>(size.y), static_cast<size_t>(size.x)};
    if (request.mode != Mode::Render) shape.insert(shape.begin(), shots.size());
    if (element.channels > 1) shape.push_back(element.channels);
    const size_t offset = (end + 63) / 64 * 64;
    end = offset + std::accumulate(shape.begin(), shape.end(), element.bytes, std::multiplies());
    layouts_.push_back({pass, element.type, shape, offset});
  };
  if (request.dataSet.color) plan("color", {"uint8", 1, 4});
  for (const Aov* aov : request.dataSet.aovs) {
    plan(aov->name, elementOf(aov->type));
    if (aov->type == PixelType::PartId) layouts_.back().names = partNames(shots.scene());
  }
  files.reserve(std::array{Destination{path_, "'arrays'"}});
  std::error_code seenOnOpening;
  fs::create_directories(path_.parent_path(), seenOnOpening);
  // The file is written in place, so that it may be one in memory that the caller holds open.
  file_ = Descriptor(open(path_.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC | O_NONBLOCK, 0666));
  if (!file_ || ftruncate(file_.get(), static_cast<off_t>(end)) != 0) fail();
}

void ArrayFile::add(size_t frame, const Image& picture) {
  if (file_) write("color", frame, std::as_bytes(std::span(picture.pixels)));
}

void ArrayFile::add(size_t frame, const AovImage& image) {
  if (!file_) return;
  const auto put = [&](const auto& values) {
    write(image.aov->name, frame, std::as_bytes(std::span(values)));
  };
  const std::string_view type = elementOf(image.aov->type).type;
  if (type == "float32") return put(image.numbers);
  if (type == "int32") return put(std::vector<int32_t>(image.numbers.begin(), image.numbers.end()));
  std::vector<std::array<uint8_t, 3>> colors(image.colors.pixels.size());
  std::transform(image.colors.pixels.begin(), image.colors.pixels.end(), colors.begin(), [](Pixel pixel) {
    return std::array{pixel.r, pixel.g, pixel.b};
  });
  put(colors);
}

void ArrayFile::write(std::string_view pass, size_t frame, std::span<const std::byte> bytes) {
  const auto layout = std::find_if(layouts_.begin(), layouts_.end(),
                                   [&](const ArrayLayout& each) { return each.pass == pass; });
  if (lseek(file_.get(), static_cast<off_t>(layout->offset + frame * bytes.size()), SEEK_SET) < 0 ||
      !writeAll(file_.get(), {reinterpret_cast<const char*>(bytes.data()), bytes.size()}))
    fail();
}

void ArrayFile::fail() const {
  throw MachineError("cannot write {}: {}; name a regular file with room for all frames", path_.string(),
                     systemMessage(errno));
}

}  // namespace headlight
