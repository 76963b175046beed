#include "core/diff/tree_diff.h"

#include "core/base/system/folder.h"
#include "core/base/system/worker_pool.h"
#include "core/base/text/strings.h"
#include "core/diff/model_pairs.h"
#include "core/jobs/still.h"

namespace headlight {
namespace {

/// Compares one model. Its messages are held back until it is known to have changed.
class PairDiffer {
 public:
  PairDiffer(Engine& engine, OldTree& tree, const TreeDiffJob& job, const ModelPair& pair,
             const std::vector<std::string>& deleted, Log& runLog)
      : engine_(engine),
        tree_(tree),
        job_(job),
        pair_(pair),
        deleted_(deleted),
        runLog_(runLog),
        log_(runLog.isStrict()),
        files_{Files(job.confined ? tree.oldConfinement(*job.confined) : Confinement()),
               Files(engine.files().confinement())},
        assets_{Assets(files_[0], log_), Assets(files_[1], log_)} {
    log_.onMessage = [&](const Log::Message& message) {
      messages_.push_back({relabelled(message.text), message.severity});
    };
    files_[0].onFind = [&](const Files::Lookup&, const std::optional<fs::path>& found) {
      if (found) tree_.fetch(*found);
    };
  }

  /// The sheet is empty unless the model has changed.
  ModelDiff run() {
    ModelDiff diff{.verdict = {.message = "its files are the same"}};
    const std::optional<Failure> failure = failureOf([&] {
      if (!loadNewIfChanged()) return;
      load(0);
      diff = diffVersions(engine_, versions_, job_.rules, pair_.name() + ".png", log_);
      for (const Log::Message& message : messages_) runLog_.add(message);
      for (const std::string& warning : log_.warnings()) diff.verdict.warnings.push_back(relabelled(warning));
    });
    if (failure && failure->damage == Damage::Run) throw MachineError("{}", failure->error);
    if (failure) diff.verdict = {.status = Verdict::Status::Error, .message = relabelled(failure->error)};
    for (const Files& files : files_) {
      for (const std::string& input : files.inputs()) engine_.files().protect(input);
    }
    return diff;
  }

 private:
  std::string relabelled(const std::string& text) const {
    return tree_.oldLabel.empty() ? text : replaced(text, tree_.oldRoot.string() + '/', tree_.oldLabel);
  }

  void load(size_t side) {
    if (pair_.names[side].empty()) return;
    const fs::path& root = side == 0 ? tree_.oldRoot : tree_.newRoot;
    Version& version = versions_[side];
    version.request = job_.request;
    version.request.scene.input = (root / pair_.names[side]).lexically_normal();
    version.request.scene.project = root;
    const fs::path file = splitAtArchive(version.request.scene.input).first;
    if (side == 0) tree_.fetch(file);
    const Confinement search = files_[side].confinement().orElse({root});
    if (const std::string refusal = search.refusalOf(file); !refusal.empty()) throw InputError(refusal);
    version.assets = &assets_[side];
    version.shots = engine_.load(version.request, assets_[side]);
  }

  /// Only the reader knows which other files a model names, so the new version is read to find that out.
  bool loadNewIfChanged() {
    const bool keepsName = pair_.names[0] == pair_.names[1];
    try {
      load(1);
    } catch (const InputError&) {
      // A model that was already broken is no change.
      if (!keepsName || files_[1].inputs().empty() || readsChangedFile()) throw;
      return false;
    }
    if (!keepsName || readsChangedFile()) return true;
    // A glTF may keep a clip in a buffer of its own, which is read only when that clip plays.
    for (const Object& object : versions_[1].shots->scene().objects) {
      const size_t clips = object.model && files_[1].inputs().size() > 1 ? object.model->clips.size() : 0;
      for (size_t clip = 0; clip < clips; ++clip) assets_[1].readAgain(object.model, clip);
    }
    return readsChangedFile();
  }

  bool readsChangedFile() {
    const auto differs = [&](const fs::path& path) {
      const fs::path name = fs::absolute(path).lexically_normal().lexically_relative(
          fs::absolute(tree_.newRoot).lexically_normal());
      // Any link on the way may have changed, and so may the file that it leads to.
      bool hasLink = false;
      for (fs::path step = name; step.has_filename(); step = step.parent_path()) {
        std::error_code error;
        if (!fs::is_symlink(tree_.newRoot / step, error)) continue;
        if (tree_.mayDiffer(step.string())) return true;
        hasLink = true;
      }
      return fileDiffers(
          tree_,
          (hasLink ? resolvedPath(path).lexically_relative(resolvedPath(tree_.newRoot)) : name).string());
    };
    return std::ranges::any_of(files_[1].inputs(), differs) ||
           std::ranges::any_of(files_[1].dependencies(),
                               [&](const Dependency& each) { return wasDeleted(each.written); });
  }

  /// A name that no longer leads to its file may lead to none, or to a stand-in.
  bool wasDeleted(const std::string& written) const {
    const std::string wanted = fs::path(percentDecoded(replaced(written, "\\", "/"))).stem().string();
    return std::ranges::any_of(
        deleted_, [&](const fs::path& name) { return equalIgnoringCase(name.stem().string(), wanted); });
  }

  Engine& engine_;
  OldTree& tree_;
  const TreeDiffJob& job_;
  const ModelPair& pair_;
  /// The files that only the old tree has.
  const std::vector<std::string>& deleted_;
  Log& runLog_;
  Log log_;
  std::vector<Log::Message> messages_;
  std::array<Files, 2> files_;
  std::array<Assets, 2> assets_;
  std::array<Version, 2> versions_;
};

}  // namespace

std::vector<TreeEntry> diffTrees(Engine& engine, OldTree& tree, const TreeDiffJob& job, Log& log) {
  Files& files = engine.files();
  checkRequest(job.request.scene, files);
  const std::vector<ModelPair> pairs = pairModels(tree, job.selection);
  if (pairs.empty())
    throw InputError({job.selection.empty() ? tree.newRoot.string() : job.selection[0]},
                     "there is no model to compare; check the paths, and name a scene file by itself");
  for (const ModelPair& pair : pairs) files.protect(tree.newRoot / pair.name());
  files.reserve(job.reports);
  const auto mayDiffer = [&](const std::string& name) { return tree.mayDiffer(name); };
  const bool isUntouched =
      std::ranges::none_of(tree.oldNames, mayDiffer) && std::ranges::none_of(tree.newNames, mayDiffer);
  std::vector<std::string> deleted;
  std::ranges::set_difference(tree.oldNames, tree.newNames, std::back_inserter(deleted));

  std::vector<TreeEntry> entries;
  for (const ModelPair& pair : pairs) {
    log.progress(entries.size(), pairs.size());
    const Stopwatch watch;
    ModelDiff diff = isUntouched ? ModelDiff{{.message = "its files are the same"}}
                                 : PairDiffer(engine, tree, job, pair, deleted, log).run();
    TreeEntry& entry = entries.emplace_back(TreeEntry{std::move(diff.verdict)});
    Verdict& verdict = entry.verdict;
    verdict.name = pair.name();
    verdict.where = {(tree.newRoot / pair.name()).string()};
    verdict.seconds = watch.seconds();
    if (!pair.names[0].empty() && pair.names[0] != pair.name()) {
      entry.oldName = pair.names[0];
      verdict.message = fmt::format("it was {}; {}", quote(entry.oldName), verdict.message);
    }
    if (verdict.status != Verdict::Status::Failed || !job.folder) continue;
    entry.picture = *job.folder / (pair.name() + ".png");
    files.reserve(std::array{Destination{entry.picture, "-o", job.folder}});
    saveStill(diff.sheet, entry.picture, std::nullopt, files, log);
  }
  log.progress(pairs.size(), pairs.size());
  return entries;
}

}  // namespace headlight
