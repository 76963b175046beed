#include <glm/gtc/quaternion.hpp>

#include "core/base/binary/bytes.h"
#include "core/base/system/input_file.h"
#include "core/base/text/text.h"
#include "core/data_set/colmap.h"
#include "core/document/document.h"
#include "core/formats/line_scanner.h"

namespace headlight {
namespace {

/// Checks what either form of the files says, and makes cameras of it.
class ColmapRecords {
 public:
  void addCamera(const Location& where, int64_t id, const ColmapCameraModel& model, dvec2 size,
                 const std::vector<double>& values) {
    if (values.size() != model.parameterCount()) {
      throw InputError(where, "a {} camera has {} parameters, and this has {}; correct it", model.name,
                       model.parameterCount(), values.size());
    }
    if (largest(-size) > -1 || largest(size) > limits::pictureSide) {
      throw InputError(where, "a size of {} by {} is out of range; give sides from 1 to the limit of {}",
                       size.x, size.y, limits::pictureSide);
    }
    const dvec2 focalLength(values[0], values[model.focalLengths - 1]);
    const auto isUsable = [](double value) { return std::abs(value) <= Intrinsics::otherRange.most; };
    if (!std::all_of(values.begin(), values.end(), isUsable) ||
        -largest(-focalLength) < Intrinsics::focalRange.least)
      throw InputError(
          where, "this camera's focal length is not above 0, or a parameter is out of range; correct it");
    std::array<double, 8> coefficients{};
    std::copy(values.end() - static_cast<ptrdiff_t>(model.coefficients), values.end(), coefficients.begin());
    const Intrinsics intrinsics{.size = size,
                                .focalLength = focalLength,
                                .cx = values[model.focalLengths],
                                .cy = values[model.focalLengths + 1],
                                .distortion = Distortion::fromOpenCv(coefficients)};
    if (!lenses_.try_emplace(id, intrinsics).second)
      throw InputError(where, "camera id {} is repeated; keep one", id);
  }

  /// The pose takes the world to the camera: a quaternion w, x, y, z, and then a move.
  void addImage(const Location& where, const dvec4& turn, const dvec3& move, int64_t cameraId,
                std::string_view name) {
    const auto lens = lenses_.find(cameraId);
    if (lens == lenses_.end()) {
      throw InputError(where, "image {} has camera id {}, which is not among the cameras; correct it",
                       quote(name), cameraId);
    }
    // COLMAP itself scales a quaternion to length 1.
    if (!std::isnormal(glm::dot(turn, turn)) || !(glm::length(move) < 1e30))
      throw InputError(
          where,
          "the pose of image {} is not rigid: its quaternion is 0, or a value is not finite; correct it",
          quote(name));
    const dvec4 q = glm::normalize(turn);
    CalibratedCamera& camera = cameras_.emplace_back();
    camera.where = where;
    camera.image = name;
    camera.convention = Convention::OpenCv;
    camera.toWorld =
        convertAxes(glm::transpose(glm::mat4_cast(glm::dquat(q[0], q[1], q[2], q[3]))) * translation(-move),
                    camera.convention);
    camera.intrinsics = lens->second;
  }

  std::vector<CalibratedCamera> take() {
    std::stable_sort(cameras_.begin(), cameras_.end(),
                     [](const auto& a, const auto& b) { return a.image < b.image; });
    return std::move(cameras_);
  }

 private:
  std::map<int64_t, Intrinsics> lenses_;
  std::vector<CalibratedCamera> cameras_;
};

class ColmapBytes {
 public:
  explicit ColmapBytes(const fs::path& path) : path_(path.string()), file_(path), rest_(file_.bytes()) {}

  Location here() const { return fmt::format("{}, byte {}", path_, file_.bytes().size() - rest_.size()); }

  template <typename Number>
  Number next() {
    return load<Number>(take(sizeof(Number)).data());
  }
  /// Reads a count of records, and checks that the file has room for `leastBytes` of each.
  size_t count(size_t leastBytes, std::string_view what) {
    const Location where = here();
    const auto value = next<uint64_t>();
    if (value <= rest_.size() / leastBytes) return value;
    throw InputError(
        where, "it counts {} {}, more than the file can hold; it is cut short or damaged, so copy it again",
        value, what);
  }
  std::string_view name() {
    const std::string_view text = take(rest_.find('\0'));
    take(1);
    return text;
  }
  std::string_view take(size_t size) {
    if (size > rest_.size())
      throw InputError(here(), "the file ends within a record; it is cut short, so copy it again");
    return std::exchange(rest_, rest_.substr(size)).substr(0, size);
  }
  void finish(Log& log) const {
    if (!rest_.empty())
      log.lose(here(), "data after all that the file counts is left out; write the model again");
  }

 private:
  std::string path_;
  InputFile file_;
  std::string_view rest_;
};

void readBinaryCameras(const fs::path& path, ColmapRecords& records, Log& log) {
  ColmapBytes bytes(path);
  for (size_t left = bytes.count(24, "cameras"); left > 0; --left) {
    const Location where = bytes.here();
    const auto id = bytes.next<uint32_t>();
    const auto number = bytes.next<uint32_t>();
    if (number >= colmapCameraModels.size())
      throw unsupportedCameraModel(where, fmt::format("number {}", number));
    const ColmapCameraModel& model = colmapCameraModels[number];
    if (model.focalLengths == 0) throw unsupportedCameraModel(where, model.name);
    const dvec2 size{bytes.next<uint64_t>(), bytes.next<uint64_t>()};
    std::vector<double> values(model.parameterCount());
    for (double& value : values) value = bytes.next<double>();
    records.addCamera(where, id, model, size, values);
  }
  bytes.finish(log);
}

void readBinaryImages(const fs::path& path, ColmapRecords& records, Log& log) {
  constexpr size_t pointBytes = 24;
  ColmapBytes bytes(path);
  for (size_t left = bytes.count(73, "images"); left > 0; --left) {
    const Location where = bytes.here();
    bytes.next<uint32_t>();
    const auto turn = bytes.next<dvec4>();
    const auto move = bytes.next<dvec3>();
    const auto cameraId = bytes.next<uint32_t>();
    records.addImage(where, turn, move, cameraId, bytes.name());
    bytes.take(bytes.count(pointBytes, "points") * pointBytes);
  }
  bytes.finish(log);
}

void readTextCameras(LineScanner& line, ColmapRecords& records) {
  while (line.nextLine()) {
    const int64_t id = line.integer("a camera's id");
    const std::string_view name = line.word();
    const auto* model = std::find_if(colmapCameraModels.begin(), colmapCameraModels.end(),
                                     [&](const ColmapCameraModel& each) { return each.name == name; });
    if (model == colmapCameraModels.end() || model->focalLengths == 0)
      throw unsupportedCameraModel(line.here(), name);
    const dvec2 size = glm::round(dvec2{line.number("a camera"), line.number("a camera")});
    std::vector<double> values;
    while (!line.atLineEnd()) values.push_back(line.number("a camera"));
    records.addCamera(line.here(), id, *model, size, values);
  }
}

/// The line after an image's lists its points as triples of numbers. It is often empty, and sometimes left
/// out.
bool listsPoints(LineScanner line) {
  size_t count = 0;
  for (std::string_view word = line.word(); !word.empty(); word = line.word(), ++count) {
    constexpr size_t longerThanAnImage = 30;
    if (count == longerThanAnImage) return true;
    if (!line.toNumber(word)) return false;
  }
  return count % 3 == 0;
}

void readTextImages(LineScanner& line, ColmapRecords& records) {
  for (int imageLine = -1; line.nextLine();) {
    if (line.line() == imageLine + 1 && listsPoints(line)) continue;
    imageLine = line.line();
    line.integer("an image's id");
    const dvec4 turn{line.number("an image"), line.number("an image"), line.number("an image"),
                     line.number("an image")};
    const dvec3 move = line.point("an image");
    const int64_t cameraId = line.integer("an image's camera id");
    records.addImage(line.here(), turn, move, cameraId, line.rest());
  }
}

void readTextFile(const fs::path& path, void (*read)(LineScanner&, ColmapRecords&), ColmapRecords& records,
                  Log& log) {
  const InputFile file(path);
  const Text text(file.bytes(), {path.string()});
  LineScanner scanner(text.view(), path.string(), log);
  read(scanner, records);
}

bool hasFile(const fs::path& folder, std::string_view name) {
  std::error_code error;
  return fs::exists(fs::symlink_status(folder / name, error));  // Where a link leads may be a secret.
}

}  // namespace

bool holdsColmapModel(const fs::path& folder) {
  return hasFile(folder, "images.bin") || hasFile(folder, "images.txt") || hasFile(folder, "cameras.bin") ||
         hasFile(folder, "cameras.txt");
}

bool holdsOwnColmapModel(const fs::path& folder) {
  // COLMAP adds frames.bin when it saves a model. That is the only sign of it if the marker has no hash.
  if (!hasFile(folder, colmapMarker) || hasFile(folder, "frames.bin") || hasFile(folder, "images.txt"))
    return false;
  const std::string marker = endsOfFile(folder / colmapMarker);
  std::error_code error;
  return marker.find("poses_hash") == std::string::npos ||
         !fs::is_regular_file(folder / "images.bin", error) ||
         marker.find(posesHashOf(InputFile(folder / "images.bin").bytes())) != std::string::npos;
}

std::vector<fs::path> colmapModelFiles(const fs::path& folder) {
  std::vector<fs::path> files;
  for (const std::string name : {"images", "cameras", "points3D", "frames", "rigs"})
    files.insert(files.end(), {folder / (name + ".bin"), folder / (name + ".txt")});
  files.push_back(folder / "points3D.ply");
  return files;
}

CameraSet readColmapModel(const fs::path& folder, Files& files, Log& log) {
  for (const char* name : {"cameras.bin", "images.bin", "cameras.txt", "images.txt"})
    files.addInput(folder / name);
  const bool hasText = hasFile(folder, "cameras.txt") || hasFile(folder, "images.txt");
  const bool isBinary = !hasText || (hasFile(folder, "cameras.bin") && hasFile(folder, "images.bin"));
  const fs::path images = folder / (isBinary ? "images.bin" : "images.txt");
  ColmapRecords records;
  if (isBinary) {
    readBinaryCameras(folder / "cameras.bin", records, log);
    readBinaryImages(images, records, log);
  } else {
    readTextFile(folder / "cameras.txt", readTextCameras, records, log);
    readTextFile(images, readTextImages, records, log);
  }
  CameraSet set{records.take()};
  if (set.cameras.empty())
    throw InputError({images.string()}, "it has no images; name a model that has some");

  files.addInput(folder / colmapMarker);
  if (hasFile(folder, colmapMarker)) {
    const Node marker = readDocument(folder / colmapMarker);
    set.keepsFileAxes =
        marker.find("headlight_axes") == nullptr || marker.find("headlight_axes")->text != "upright";
    set.turnsSplatsOver = marker.find("headlight_splats") != nullptr;
    return set;
  }
  // A model does not say where its images are.
  for (const char* place : {"images", "../images", "../../images", "../../../images"}) {
    if (!hasFile(folder, place)) continue;
    for (const CalibratedCamera& camera : set.cameras) files.protect(folder / place / camera.image);
  }
  return set;
}

}  // namespace headlight
