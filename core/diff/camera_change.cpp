#include "core/diff/camera_change.h"

#include "core/base/text/strings.h"
#include "core/shots/shot_list.h"

namespace headlight {
namespace {

std::string lensInWords(const Lens& lens) {
  return lens.isOrthographic ? fmt::format("an orthographic view {:.4g} high", lens.extent().y)
                             : fmt::format("a field of view of {:.4g} degrees",
                                           glm::degrees(2 * std::atan(lens.extent().y / 2)));
}

/// Lists the differences of more than about a thousandth of the scene or of the picture.
std::vector<std::string> differencesOf(const Camera& before, const Camera& now, double sceneSize) {
  std::vector<std::string> differences;
  const double shift = glm::distance(before.position(), now.position());
  if (shift > sceneSize / 1000) differences.push_back(fmt::format("has moved by {:.3g}", shift));
  const dmat3 turn = glm::transpose(dmat3(before.toWorld)) * dmat3(now.toWorld);
  const double degrees =
      glm::degrees(std::acos(std::clamp((turn[0][0] + turn[1][1] + turn[2][2] - 1) / 2, -1.0, 1.0)));
  if (degrees > 0.03) differences.push_back(fmt::format("has turned by {:.3g} degrees", degrees));
  const Lens& old = before.lens;
  const Lens& lens = now.lens;
  if (old.isOrthographic != lens.isOrthographic || std::abs(old.extent().y / lens.extent().y - 1) > 0.001) {
    differences.push_back(fmt::format("has {}, not {}", lensInWords(lens), lensInWords(old)));
  } else if (largest(glm::abs(old.bottomLeft() - lens.bottomLeft()) +
                     glm::abs(old.extent() - lens.extent())) > lens.extent().y / 1000 ||
             old.distortion != lens.distortion) {
    differences.emplace_back("has other intrinsics");
  }
  if (differences.empty() &&
      std::max(std::abs(before.near - now.near), std::abs(before.far - now.far)) > sceneSize / 100)
    differences.push_back(fmt::format("sees from {:.4g} to {:.4g}, not from {:.4g} to {:.4g}", now.near,
                                      now.far, before.near, before.far));
  return differences;
}

}  // namespace

std::string cameraChange(const SceneCamera& earlier, const Scene& scene) {
  const std::vector<Shot> shots = sequenceShots(scene, scene.changesWithTime ? 61 : 1, {.degrees = 0});
  Scene withEarlier = scene;
  withEarlier.camera = earlier;
  const ShotList before(std::move(withEarlier), shots);
  const ShotList now(scene, shots);
  const double size = largest(sweptBounds(scene).size());
  for (size_t i = 0; i < shots.size(); ++i) {
    const std::vector<std::string> differences = differencesOf(before.camera(i), now.camera(i), size);
    if (!differences.empty())
      return fmt::format("the camera {}{}", joined(differences, ", and "),
                         i == 0 ? "" : fmt::format(", at {:.3g} s", shots[i].time));
  }
  return "";
}

}  // namespace headlight
