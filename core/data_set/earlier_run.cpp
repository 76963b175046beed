#include "core/data_set/earlier_run.h"

#include "core/base/system/folder.h"
#include "core/base/system/input_file.h"
#include "core/base/text/strings.h"
#include "core/data_set/layout.h"
#include "core/data_set/transforms_json.h"
#include "core/image/codecs/png.h"

namespace headlight {
namespace {

/// The files that may belong to each frame, by the frame's name.
using FilesByFrame = std::map<std::string, std::vector<Destination>>;

bool isRealFolder(const fs::path& folder, const fs::path& below) {
  std::error_code error;
  return !Destination{folder, "", below}.chosenLink() && fs::is_directory(folder, error);
}

/// Adds the files below a folder whose names are those of a frame's picture or of its passes.
void listFrames(const fs::path& folder, const std::string& prefix, const std::string& suffix, ptrdiff_t depth,
                FilesByFrame& frames) {
  DataSet everyPass;
  for (const Aov& aov : aovTable) everyPass.aovs.push_back(&aov);
  const std::vector<Destination> kinds = outputsOf(everyPass, {"x" + suffix}, std::nullopt);
  const auto visit = [&](const FolderEntry& entry) {
    const std::string& name = entry.below.native();
    if (!name.starts_with(prefix)) return false;
    const std::string_view rest = std::string_view(name).substr(prefix.size());
    for (const Destination& kind : kinds) {
      const std::string_view ending = std::string_view(kind.path.native()).substr(1);
      if (rest.ends_with(ending))
        frames[std::string(rest.substr(0, rest.size() - ending.size()))].push_back(
            {folder / name, "", {}, kind.isOwn});
    }
    return !entry.isLink && std::ranges::count(name, '/') < depth;
  };
  walkFolder(folder / ".", {.visit = visit, .onUnlisted = [](const FolderEntry&) {}});
}

/// Whether the picture among these files holds this text under frameKeyword.
bool isMarkedAs(std::string_view text, const std::vector<Destination>& files) {
  return std::ranges::any_of(files, [&](const Destination& file) {
    return endingOf(file.path) == ".png" && pngText(endsOfFile(file.path), frameKeyword) == text;
  });
}

class EarlierRun {
 public:
  EarlierRun(const SequenceSpec& spec, const DataSet& wanted, Files& files)
      : spec_(spec), wanted_(wanted), files_(files) {
    const auto [before, after] = frameAffixes(spec);
    folder_ = fs::path(before).parent_path();
    resolved_ = resolvedPath(folder_);
    // The search goes one level deeper, for an earlier run's names such as "left/1".
    depth_ = 1 + std::ranges::count(after, '/');
    for (const std::string& name : spec.cameraNames) depth_ = std::max(depth_, std::ranges::count(name, '/'));
    listFrames(folder_, fs::path(before).filename().string(), after, depth_, frames_);
    if (!isFramePattern(spec.output)) listLayouts();
    if (resolved_.filename() == "images" && before.ends_with('/') && after == ".png")
      addOwnModel(resolved_.parent_path() / "sparse/0");
  }

  void remove(const std::vector<Destination>& outputs, Log& log) {
    std::vector<fs::path> replaced;
    for (const Destination& output : outputs) {
      if (output.flag == "-o" || output.flag == "--pass") replaced.push_back(output.path);
    }
    const std::vector<fs::path> stale = ownFrameFiles();
    std::set<fs::path> gone;
    for (const fs::path& file : stale) gone.insert(resolvedFile(file));
    for (const fs::path& file : replaced) gone.insert(resolvedFile(file));
    addCamerasOf(gone);
    // A run that draws from the folder's own cameras adds to their data set.
    const bool addsToSet = std::ranges::any_of(
        cameras_, [&](const fs::path& file) { return files_.isInput(file) && endingOf(file) != ".ply"; });
    std::set<fs::path> dropped;
    const auto removeUnlessInput = [&](const fs::path& file) {
      if (!idOf(file) || files_.isInput(file)) return;
      removeFile(file);
      dropped.insert(resolvedFile(file));
    };
    if (!addsToSet) {
      std::ranges::for_each(cameras_, removeUnlessInput);
      // Without its first frame, what is left does not pass for a shorter run.
      if (!stale.empty()) removeUnlessInput(stale.front());
      std::for_each(stale.rbegin(), stale.rend(), removeUnlessInput);
    }
    std::ranges::for_each(replaced, removeFile);
    for (const fs::path& folder : layoutFolders_) rmdir(folder.c_str());
    for (const Destination& output : outputs) dropped.erase(resolvedFile(output.path));
    const Location where{(folder_ / "").string()};
    if (!dropped.empty())
      log.note(where, "removed {} of an earlier run, since a folder holds one",
               counted(dropped.size(), "file"));
    if (!stale.empty() && idOf(folder_ / "images_2"))
      log.warn(where, "the smaller copies in 'images_2' and the like are of the earlier run; delete them");
  }

 private:
  /// Nothing below the folder is a link, so only a file elsewhere takes a look at the disk.
  fs::path resolvedFile(const fs::path& file) const {
    const fs::path below = folder_.empty() ? file : file.lexically_relative(folder_);
    if (below.empty() || *below.begin() == "..") return resolvedPath(file);
    return (resolved_ / below).lexically_normal();
  }

  bool addOwnModel(const fs::path& model) {
    if (!isRealFolder(model, model.parent_path().parent_path()) || !holdsOwnColmapModel(model)) return false;
    std::ranges::copy(colmapModelFiles(model), std::back_inserter(cameras_));
    return true;
  }

  /// Lists the frames and cameras of this run's layout, and of any other that an earlier run left.
  void listLayouts() {
    const fs::path model = folder_ / "sparse/0";
    const bool hadColmap = addOwnModel(model);
    std::vector<std::string> names =
        foldersOf(hadColmap || wanted_.layout == Layout::Colmap ? Layout::Colmap : Layout::None);
    // Only --overwrite lets a run get here with another program's model.
    if (!hadColmap && wanted_.layout == Layout::Colmap) cameras_ = colmapModelFiles(model);
    if (hadColmap && wanted_.layout != Layout::Colmap) {
      cameras_.push_back(model / colmapMarker);
      layoutFolders_ = {model, model.parent_path()};
    }
    for (const std::string_view split : nerfSplits) {
      const Destination cameras{folder_ / transformsNameOf(split), "", {}, isOwnCameraFile};
      if (wanted_.layout != Layout::Nerf && !files_.isOwn(cameras)) continue;
      names.emplace_back(split);
      cameras_.push_back(cameras.path);
    }
    for (const std::string& name : names) {
      if (isRealFolder(folder_ / name, folder_))
        listFrames(layoutFolders_.emplace_back(folder_ / name), "", ".png", depth_, frames_);
    }
  }

  /// The files that Headlight wrote for the earlier frames, in the frames' order.
  std::vector<fs::path> ownFrameFiles() const {
    std::vector<fs::path> own;
    const auto add = [&](const std::vector<Destination>& files) {
      for (const Destination& file : files) {
        if (files_.isOwn(file)) own.push_back(file.path);
      }
    };
    // A number well past the last frame's, such as an angle or a year, is a still's name.
    constexpr size_t widestGap = 10;
    std::set<std::string> taken;
    for (size_t number = 0, last = spec_.frames; number <= last + widestGap && !frames_.empty(); ++number) {
      const auto frame = frames_.find(fmt::format("{:04}", number));
      if (frame == frames_.end() || isMarkedAs(notAFrame, frame->second)) continue;
      add(frame->second);
      taken.insert(frame->first);
      last = std::max(last, number);
    }
    const std::set<std::string> drawn(spec_.cameraNames.begin(), spec_.cameraNames.end());
    for (const auto& [name, files] : frames_) {
      if (!taken.contains(name) && !name.empty() && (drawn.contains(name) || isMarkedAs(name, files)))
        add(files);
    }
    return own;
  }

  /// Adds Headlight's files of cameras that name any of these pictures, from the usual places.
  void addCamerasOf(const std::set<fs::path>& pictures) {
    const fs::path& folder = resolved_;
    std::set<fs::path> candidates = {folder.parent_path() / "transforms.json"};
    for (const std::string_view split : nerfSplits)
      candidates.insert(folder.parent_path() / transformsNameOf(split));
    std::error_code error;
    if (!wanted_.cameras.empty()) candidates.insert(resolvedFile(wanted_.cameras));
    for (const fs::directory_entry& entry : listFolder(folder, error)) {
      if (endingOf(entry.path()) == ".json") candidates.insert(entry.path());
    }
    for (const fs::path& file : candidates) {
      if (!fs::is_regular_file(fs::symlink_status(file, error)) || !isOwnCameraFile(file)) continue;
      if (namesAny(file, pictures, file.parent_path() == folder && !isFramePattern(spec_.output)))
        cameras_.push_back(file);
    }
  }

  /// `ifUnknown` is the answer for cameras that name no file, or that cannot be read.
  static bool namesAny(const fs::path& cameras, const std::set<fs::path>& pictures, bool ifUnknown) {
    try {
      const std::vector<fs::path> named = imagesNamedBy(cameras);
      const auto isAmong = [&](const fs::path& file) { return pictures.contains(file.lexically_normal()); };
      return named.empty() ? ifUnknown : std::ranges::any_of(named, isAmong);
    } catch (const InputError&) {
      return ifUnknown;
    }
  }

  const SequenceSpec& spec_;
  const DataSet& wanted_;
  Files& files_;
  fs::path folder_;
  fs::path resolved_;
  /// How many folders deep a frame may lie.
  ptrdiff_t depth_ = 0;
  FilesByFrame frames_;
  /// The files that say where the earlier frames were seen from.
  std::vector<fs::path> cameras_;
  std::vector<fs::path> layoutFolders_;
};

}  // namespace

void removeEarlierRun(const SequenceSpec& spec, const DataSet& wanted,
                      const std::vector<Destination>& outputs, Files& files, Log& log) {
  EarlierRun(spec, wanted, files).remove(outputs, log);
}

}  // namespace headlight
