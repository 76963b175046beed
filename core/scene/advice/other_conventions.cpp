#include "core/scene/advice/other_conventions.h"

namespace headlight {
namespace {

/// A way in which cameras may have been misread.
struct Reading {
  std::string advice;
  /// Returns where a camera would stand if it were read in this way.
  std::function<dmat4(const dmat4& toWorld)> correct;
};

std::vector<Reading> otherReadings(const ShotList& shots) {
  const CalibratedCamera* listed = shots.shot(0).camera.get();
  const Convention own = listed != nullptr ? listed->convention : shots.scene().camera.convention;
  const Convention other = own == Convention::OpenGl ? Convention::OpenCv : Convention::OpenGl;
  const bool isColmap = listed != nullptr && own == Convention::OpenCv;
  const std::string axes = other == Convention::OpenCv
                               ? "the opencv convention, which looks down +Z with +Y down"
                               : "the opengl convention, which looks down -Z with +Y up";
  const std::string turnOver =
      listed != nullptr
          ? "turn over each camera's Y and Z axes"
          : fmt::format("set 'convention: {}'", other == Convention::OpenCv ? "opencv" : "opengl");
  const std::string direction = isColmap ? "camera-to-world" : "world-to-camera";
  const auto inverted = [own](Convention as) {
    return [=](const dmat4& toWorld) { return convertAxes(glm::inverse(convertAxes(toWorld, own)), as); };
  };
  std::vector<Reading> readings = {
      {fmt::format("in {}; {}", axes, turnOver),
       [](const dmat4& toWorld) { return convertAxes(toWorld, Convention::OpenCv); }},
      {fmt::format("as {}; invert the poses", direction), inverted(own)},
      {fmt::format("as {} in {}; invert the poses, and {}", direction, axes, turnOver), inverted(other)}};
  if (listed != nullptr && listed->fileToModel != dmat4(1)) {
    readings.push_back(
        {"as they are written, without nerfstudio's 'applied_transform' or dataparser_transforms.json; take "
         "that out",
         [back = glm::inverse(listed->fileToModel)](const dmat4& toWorld) { return back * toWorld; }});
  }
  // The names are in the order of Axis.
  constexpr std::array<std::string_view, 6> names = {"x", "y", "z", "-x", "-y", "-z"};
  const dmat4 present = standingUp(shots.scene().objects[0].upAxis);
  for (const Axis up : {Axis::Y, Axis::Z, Axis::MinusY, Axis::MinusZ, Axis::X, Axis::MinusX}) {
    readings.push_back(
        {fmt::format("with another up axis for the model; give --up {0}, or the object 'up: {0}'",
                     names[static_cast<size_t>(up)]),
         [turn = present * glm::transpose(standingUp(up))](const dmat4& toWorld) { return turn * toWorld; }});
  }
  return readings;
}

std::vector<dvec3> somePointsOf(const std::vector<Placement>& placed) {
  constexpr size_t most = 64;
  std::vector<dvec3> points;
  for (size_t i = 0; i < placed.size(); i += placed.size() / most + 1) {
    const std::vector<vec3>& positions = placed[i].extent().positions;
    for (size_t k = 0; k < positions.size(); k += positions.size() / most + 1)
      points.push_back(transformPoint(placed[i].toWorld, positions[k]));
  }
  points.push_back(boundsOf(placed).centre());
  return points;
}

double shareInView(const std::vector<dvec3>& points, const dmat4& toWorld, const Lens& lens) {
  const dmat4 toView = glm::inverse(toWorld);
  const auto isInView = [&](const dvec3& point) {
    const dvec3 seen = transformPoint(toView, point);
    const dvec2 onPlane = dvec2(seen) / lens.spreadAt(-seen.z);
    return seen.z < 0 && onPlane == glm::clamp(onPlane, lens.bottomLeft(), lens.topRight());
  };
  return static_cast<double>(std::count_if(points.begin(), points.end(), isInView)) /
         static_cast<double>(points.size());
}

}  // namespace

bool hasCameraMatrices(const ShotList& shots) {
  return shots.shot(0).camera || shots.scene().camera.matrix;
}

std::string conventionThatSees(const ShotList& shots) {
  if (!hasCameraMatrices(shots)) return {};
  constexpr size_t mostCameras = 32;
  std::vector<Camera> cameras;
  for (size_t i = 0; i < shots.size(); i += shots.size() / mostCameras + 1)
    cameras.push_back(shots.camera(i));
  const std::vector<dvec3> points = somePointsOf(framedPlacements(shots.scene(), shots.shot(0).time));
  const auto meanShare = [&](const auto& correct) {
    double sum = 0;
    for (const Camera& camera : cameras) sum += shareInView(points, correct(camera.toWorld), camera.lens);
    return sum / static_cast<double>(cameras.size());
  };
  // Of two readings that see about as much, the commoner mistake is named.
  double toBeat = 2 * meanShare(std::identity());
  std::string best;
  for (const auto& [advice, correct] : otherReadings(shots)) {
    const double share = meanShare(correct);
    if (share <= toBeat) continue;
    toBeat = 1.1 * share;
    best = fmt::format("the {} would see the model {}", shots.size() == 1 ? "camera" : "cameras", advice);
  }
  return best;
}

}  // namespace headlight
