#include "core/scene/advice/blank_picture.h"

#include "core/scene/advice/other_conventions.h"

namespace headlight {
namespace {

template <typename Test>
bool everyMaterial(const Frame& frame, const Test& test) {
  return !frame.anySurface([&](const Surface& surface) { return !test(surface.material); });
}

/// Returns the likeliest reason for a blank picture, as "cause; cure".
std::string whyBlank(const Frame& frame, bool hasMatrix) {
  if (frame.draws.empty()) return "every object is hidden or has no size; check 'visible' and 'scale'";
  const Camera& camera = frame.camera;
  const std::string matrixCure = "check that the model is in the camera's coordinates and units";
  Bounds seen;
  for (const Draw& draw : frame.draws)
    seen.add((draw.mesh->gaussians ? draw.extent() : *draw.mesh)
                 .bounds.transformed(camera.worldToView() * draw.toWorld));
  if (largest(seen.size()) == 0 && !frame.hasSplats())
    return "the geometry has no size; check 'scale' and the model's coordinates";
  if (!camera.lens.isOrthographic && seen.min.z >= 0)
    return "everything is behind the camera; " +
           (hasMatrix ? matrixCure : "check its 'position' and 'target'");
  if (-seen.min.z <= camera.near || -seen.max.z >= camera.far)
    return "the camera's 'near' or 'far' cuts everything away; leave them out";

  const Lens& lens = camera.lens;
  const double spread = lens.spreadAt(-seen.min.z);
  const dvec2 low = glm::min(lens.bottomLeft() * spread, 0.0);
  const dvec2 high = glm::max(lens.topRight() * spread, 0.0);
  if (seen.min.x > high.x || seen.max.x < low.x || seen.min.y > high.y || seen.max.y < low.y) {
    return "everything is outside the camera's view; " +
           (hasMatrix ? matrixCure : "check its 'target', or leave out its 'position' to fit the scene");
  }
  if (largest(dvec2(seen.size()) * lens.focalLength) < spread) {
    return "the geometry is smaller than a pixel; " +
           (hasMatrix ? matrixCure : "move the camera closer, or leave out its 'position' to fit the scene");
  }
  if (frame.hasSplats())
    return "the splats are too faint or too near, or have the background's colour; try --splats points";
  if (everyMaterial(frame, [](const Material& material) { return material.number("opacity") < 0.01F; })) {
    return "every material is fully transparent; check 'opacity', or 'd' in the MTL file";
  }
  if (everyMaterial(frame, [](const Material& m) {
        return m.alphaMode == AlphaMode::Mask && m.number("alphaCutoff") > m.number("opacity");
      }))
    return "every material's alphaCutoff is above its alpha; lower it";
  if (everyMaterial(frame, [](const Material& material) { return material.frontOnly; })) {
    return "only hidden back faces may be in view; try another --azimuth, or set the material's 'sides' to "
           "both";
  }
  return "the surfaces are edge-on, have no area, or have the background's colour; try another --azimuth, "
         "--elevation or --background";
}

}  // namespace

bool isBlank(const Image& image, const Settings& settings) {
  if (const Image* behind = settings.backgroundImage.get()) {
    for (int y = 0; y < image.height; ++y) {
      for (int x = 0; x < image.width; ++x) {
        if (image.at(x, y) != behind->at(x * behind->width / image.width, y * behind->height / image.height))
          return false;
      }
    }
    return true;
  }
  const Pixel background = toPixel(settings.background);
  const auto isBackground = [&](Pixel pixel) { return pixel == background; };
  // Most pictures show something in their middle row, which spares a scan from the top.
  const Pixel* middle = image.row(image.height / 2);
  return std::all_of(middle, middle + image.width, isBackground) &&
         std::all_of(image.pixels.begin(), image.pixels.end(), isBackground);
}

void reportBlankFrames(const ShotList& shots, size_t blankCount, size_t count, Log& log) {
  if (blankCount == 0) return;
  const Location where =
      shots.shot(0).camera ? Location(shots.shot(0).camera->where.file) : shots.scene().where;
  // A few blank pictures are no loss: a flat model is edge-on twice in an orbit.
  if (blankCount * 2 <= count)
    return log.warn(where, "nothing is visible in {} of {} pictures; check that this is meant", blankCount,
                    count);
  const std::string misreading = conventionThatSees(shots);
  if (blankCount < count) {
    return log.lose(where, "{} of {} pictures are blank: {}", blankCount, count,
                    misreading.empty()
                        ? "the model is out of view, hidden or edge-on in those; check the cameras"
                        : misreading);
  }
  log.lose(
      where, "nothing is visible: {}",
      misreading.empty() ? whyBlank(shots.frame(shots.size() - 1), hasCameraMatrices(shots)) : misreading);
}

}  // namespace headlight
