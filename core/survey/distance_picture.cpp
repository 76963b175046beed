#include "core/survey/distance_picture.h"

#include "core/image/colormap.h"
#include "core/image/lettering.h"

namespace headlight {
namespace {

constexpr Pixel scaleInk(240, 240, 240, 255);

/// Calls `visit` with the index of each pixel within a radius, and its distance from the centre.
template <typename Visit>
void forEachPixelNear(ivec2 size, const dvec2& centre, double radius, const Visit& visit) {
  const ivec2 first = glm::clamp(centre - radius, dvec2(0), dvec2(size));
  const ivec2 end = glm::clamp(centre + radius + 1.0, dvec2(0), dvec2(size));
  for (int y = first.y; y < end.y; ++y) {
    for (int x = first.x; x < end.x; ++x) {
      const double away = glm::distance(dvec2(x, y) + 0.5, centre);
      if (away <= radius) visit(indexIn(size, {x, y}), away);
    }
  }
}

void drawScale(Image& image, double most) {
  const int font = std::max(11, image.width / 28);
  const std::string label = fmt::format("{:.3g}", most);
  const ivec2 corner(font + textWidth("0", font), image.height - font * 3 / 2);
  const int length = image.width - corner.x - textWidth(label, font) - font;
  if (length < font || corner.y < 0) return;
  for (int y = corner.y + font / 4; y < corner.y + font * 7 / 8; ++y) {
    for (int x = 0; x < length; ++x) image.at(corner.x + x, y) = viridis(x / (length - 1.0));
  }
  drawText(image, "0", {font / 2, corner.y}, font, scaleInk);
  drawText(image, label, {corner.x + length + font / 2, corner.y}, font, scaleInk);
}

}  // namespace

Image distancePicture(const Image& picture, const Camera& camera, const Changes& changes) {
  Image image(picture.size(), false);
  std::transform(picture.pixels.begin(), picture.pixels.end(), image.pixels.begin(), [](Pixel pixel) {
    return Pixel(glm::ivec3(12 + (pixel.r + 2 * pixel.g + pixel.b) * pixel.a / 255 / 12), 255);
  });
  if (changes.samples.empty()) return image;

  const Lens& lens = camera.lens;
  const dmat4 toView = camera.worldToView();
  const double shortSide = std::min(image.width, image.height);
  std::vector<double> distances(image.pixels.size());
  const DistanceSample& farthest = *std::ranges::max_element(changes.samples, {}, &DistanceSample::distance);
  std::optional<dvec2> ring;
  for (const DistanceSample& sample : changes.samples) {
    const dvec3 seen = transformPoint(toView, sample.point);
    const double spread = lens.spreadAt(-seen.z);
    if (!(spread > 0)) continue;
    const dvec2 place =
        lens.principalPoint + lens.focalLength * lens.distortion.apply(dvec2(seen.x, -seen.y) / spread);
    if (!isFinite(place)) continue;
    const double radius =
        std::clamp(0.75 * changes.sampleSpacing * lens.focalLength.y / spread, 1.0, 1 + shortSide / 100);
    forEachPixelNear(image.size(), place, radius,
                     [&](size_t i, double) { distances[i] = std::max(distances[i], sample.distance); });
    if (&sample == &farthest) ring = place;
  }
  for (size_t i = 0; i < distances.size(); ++i) {
    if (distances[i] > 0) image.pixels[i] = viridis(distances[i] / farthest.distance);
  }
  const double ringRadius = 4 + shortSide / 40;
  const auto drawRing = [&](size_t i, double away) {
    if (const auto cover = static_cast<float>(1 - std::abs(away - ringRadius)); cover > 0)
      image.pixels[i] = fromPremultiplied(cover + premultiplied(image.pixels[i]) * (1 - cover));
  };
  if (ring) forEachPixelNear(image.size(), *ring, ringRadius + 1, drawRing);
  drawScale(image, farthest.distance);
  return image;
}

}  // namespace headlight
