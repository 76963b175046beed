#include <glm/gtc/quaternion.hpp>

#include "core/base/binary/bytes.h"
#include "core/data_set/colmap.h"

namespace headlight {
namespace {

void addDoubles(std::string& bytes, std::initializer_list<double> values) {
  for (const double value : values) bytes += littleEndian(std::bit_cast<uint64_t>(value), 8);
}

/// A camera's record in cameras.bin, without its id.
std::string cameraRecordOf(const Lens& lens) {
  const size_t model = colmapModelFor(lens);
  std::string bytes = littleEndian(model) + littleEndian(static_cast<size_t>(lens.size.x), 8) +
                      littleEndian(static_cast<size_t>(lens.size.y), 8);
  addDoubles(bytes, {lens.focalLength.x, lens.focalLength.y, lens.principalPoint.x, lens.principalPoint.y});
  for (size_t i = 0; i < colmapCameraModels[model].coefficients; ++i)
    addDoubles(bytes, {lens.distortion.toOpenCv()[i]});
  return bytes;
}

}  // namespace

size_t colmapModelFor(const Lens& lens) {
  if (lens.isOrthographic)
    throw InputError({"--layout"}, "COLMAP has no orthographic camera; use a perspective one");
  for (size_t id = 0; id < colmapCameraModels.size(); ++id) {
    std::array<double, 8> kept{};
    std::copy_n(lens.distortion.toOpenCv().begin(), colmapCameraModels[id].coefficients, kept.begin());
    if (colmapCameraModels[id].focalLengths == 2 && Distortion::fromOpenCv(kept) == lens.distortion)
      return id;
  }
  throw InputError({"--layout"},
                   "COLMAP has no camera with nerfstudio's k4; write the cameras with --cameras");
}

std::array<std::string, 3> encodeColmapModel(const std::vector<ColmapImage>& images) {
  std::map<std::string, size_t> cameraIds;
  std::string cameras;
  std::string poses;
  std::string points;
  size_t pointCount = 0;
  for (size_t id = 1; id <= images.size(); ++id) {
    const auto& [name, camera, seen] = images[id - 1];
    const auto [entry, isNew] = cameraIds.try_emplace(cameraRecordOf(camera.lens), cameraIds.size() + 1);
    if (isNew) cameras += littleEndian(entry->second) + entry->first;

    const dmat4 toCamera = Camera{convertAxes(camera.toWorld, Convention::OpenCv)}.worldToView();
    const glm::dquat turn = glm::quat_cast(toCamera);
    poses += littleEndian(id);
    addDoubles(poses, {turn.w, turn.x, turn.y, turn.z, toCamera[3].x, toCamera[3].y, toCamera[3].z});
    poses += littleEndian(entry->second) + name + '\0' + littleEndian(seen.size(), 8);
    for (size_t i = 0; i < seen.size(); ++i) {
      const auto& [position, color, pixel] = seen[i];
      addDoubles(poses, {pixel.x + 0.5, pixel.y + 0.5});
      poses += littleEndian(++pointCount, 8);
      points += littleEndian(pointCount, 8);
      addDoubles(points, {position.x, position.y, position.z});
      points.append(reinterpret_cast<const char*>(&color), 3);
      addDoubles(points, {0});  // The point's error, which its track follows.
      points += littleEndian(1, 8) + littleEndian(id) + littleEndian(i);
    }
  }
  return {littleEndian(cameraIds.size(), 8) + cameras, littleEndian(images.size(), 8) + poses,
          littleEndian(pointCount, 8) + points};
}

}  // namespace headlight
