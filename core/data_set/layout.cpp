#include "core/data_set/layout.h"

#include <nlohmann/json.hpp>

#include "core/data_set/transforms_json.h"

namespace headlight {
namespace {

/// A COLMAP model gets as many points as Kerbl and others start a synthetic scene from.
constexpr size_t seedPoints = 100'000;
/// The points come from no more frames than this, since each is drawn once more for them.
constexpr size_t seedFrames = 48;

bool isInSplit(const std::string& name, std::string_view split) {
  return name.starts_with(std::string(split) + '/');
}

bool isInAnySplit(const std::string& name) {
  return std::any_of(nerfSplits.begin(), nerfSplits.end(),
                     [&](auto split) { return isInSplit(name, split); });
}

/// Whether one angle across says all that there is to a lens.
bool isPlainPinhole(const Lens& lens) {
  return !lens.isOrthographic && lens.distortion.isNone() &&
         glm::distance(lens.principalPoint, lens.size / 2.0) < 0.1 &&
         std::abs(lens.focalLength.y / lens.focalLength.x - 1) * lens.size.y < 0.2;
}

}  // namespace

std::vector<std::string> foldersOf(Layout layout) {
  if (layout == Layout::Nerf) return {nerfSplits.begin(), nerfSplits.end()};
  if (layout == Layout::None) return {};
  std::vector<std::string> names = {"images"};
  for (const Aov& aov : aovTable) names.push_back(colmapFolderOf(aov));
  return names;
}

LayoutWriter::LayoutWriter(const DataSet& wanted, const ShotList& shots, Log& log)
    : wanted_(wanted), shots_(shots) {
  if (wanted.layout == Layout::None && !shots.shot(0).camera) return;
  for (size_t i = 0; i < shots.size(); ++i)
    names_.push_back(shots.shot(i).camera ? shots.shot(i).camera->name : fmt::format("{:04}", i));
  if (wanted.layout == Layout::Colmap) placeForColmap();
  if (wanted.layout == Layout::Nerf) placeForNerf(log);
}

void LayoutWriter::placeForColmap() {
  for (size_t i = 0; i < names_.size(); ++i) {
    images_.push_back({names_[i] + ".png", shots_.camera(i)});
    colmapModelFor(images_.back().camera.lens);
    names_[i].insert(0, "images/");
  }
}

void LayoutWriter::placeForNerf(Log& log) {
  const size_t count = names_.size();
  if (count < nerfSplits.size())
    throw InputError({"--layout"}, "train, val and test need a frame each; draw at least 3");
  checkLensesForTransforms(shots_, "--layout");
  const Lens first = shots_.camera(0).lens;
  for (size_t i = 0; i < count; ++i) {
    if (shots_.camera(i).lens == first && isPlainPinhole(first)) continue;
    log.warn(
        {"--layout"},
        "NeRF's loader takes one angle for all cameras, which does not describe these; use --layout colmap");
    break;
  }
  const auto hasFrames = [&](std::string_view split) {
    return std::any_of(names_.begin(), names_.end(),
                       [&](const std::string& name) { return isInSplit(name, split); });
  };
  if (std::all_of(names_.begin(), names_.end(), isInAnySplit) &&
      std::all_of(nerfSplits.begin(), nerfSplits.end(), hasFrames))
    return;
  // val and test get a tenth of the frames each, taken in turns from all along the sequence.
  const size_t heldOut = 2 * std::max<size_t>(1, (count + 5) / 10);
  std::vector<std::string_view> splits(count, nerfSplits[0]);
  for (size_t i = 0; i < heldOut; ++i) splits[(2 * i + 1) * count / (2 * heldOut)] = nerfSplits[1 + i % 2];
  for (size_t i = 0; i < count; ++i) names_[i] = fmt::format("{}/{}", splits[i], names_[i]);
}

std::vector<fs::path> LayoutWriter::paths() const {
  const fs::path model = wanted_.folder / "sparse/0";
  if (wanted_.layout == Layout::Colmap)
    return {model / "cameras.bin", model / "images.bin", model / "points3D.bin", model / colmapMarker};
  std::vector<fs::path> all;
  for (const std::string_view split : nerfSplits) {
    if (wanted_.layout == Layout::Nerf) all.push_back(wanted_.folder / transformsNameOf(split));
  }
  return all;
}

std::vector<Destination> LayoutWriter::outputs(const fs::path& chosenBelow, const Files& files) const {
  const bool isColmap = wanted_.layout == Layout::Colmap;
  // A COLMAP model is judged as a whole, below.
  const auto isOwn = isColmap ? +[](const fs::path&) { return true; } : isOwnCameraFile;
  std::vector<Destination> all;
  for (const fs::path& path : paths()) all.push_back({path, "--layout", chosenBelow, isOwn});
  if (!isColmap || files.overwrites) return all;
  const fs::path model = all[0].path.parent_path();
  const auto isThere = [](const fs::path& file) { return idOf(file).has_value(); };
  if (!holdsOwnColmapModel(model) && std::ranges::any_of(colmapModelFiles(model), isThere)) {
    throw InputError({model.string()},
                     "--layout would overwrite this model, which Headlight did not write; choose another "
                     "folder with -o, or replace it with --overwrite");
  }
  return all;
}

bool LayoutWriter::wantsPointsOf(size_t frame) const {
  return wanted_.layout == Layout::Colmap && frame * seedFrames % shots_.size() < seedFrames;
}

void LayoutWriter::addPoints(size_t frame, const Image& picture, const AovImage& positions) {
  images_[frame].points =
      pickSurfacePoints(picture, positions, seedPoints / std::min(shots_.size(), seedFrames));
}

void LayoutWriter::write(const std::vector<std::string>& pictures, Files& files,
                         std::vector<std::string>& written) const {
  const std::vector<fs::path> own = paths();
  if (wanted_.layout == Layout::Colmap) {
    const std::array<std::string, 3> model = encodeColmapModel(images_);
    nlohmann::ordered_json marker{{"poses_hash", posesHashOf(model[1])}};
    addModelAxes(marker, shots_.scene());
    // The marker goes first, so that a run that is cut short can be run again.
    files.write(own.back(), marker.dump() + '\n');
    for (size_t i = 0; i < model.size(); ++i) files.write(own[i], model[i]);
    written.insert(written.end(), own.begin(), own.end());
    return;
  }
  // Loaders start from the training split, so it comes last.
  for (size_t split = own.size(); split-- > 0;) {
    std::vector<std::string> inSplit = pictures;
    for (size_t i = 0; i < inSplit.size(); ++i) {
      if (!isInSplit(names_[i], nerfSplits[split])) inSplit[i].clear();
    }
    writeCameras(shots_, inSplit, {.aovs = wanted_.aovs, .cameras = own[split], .camerasForNerf = true},
                 files, written);
  }
}

}  // namespace headlight
