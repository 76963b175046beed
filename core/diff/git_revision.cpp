#include <fcntl.h>

#include <array>
#include <map>
#include <set>

#include "core/base/error.h"
#include "core/base/system/child_process.h"
#include "core/base/system/folder.h"
#include "core/base/system/output_file.h"
#include "core/base/text/strings.h"
#include "core/diff/old_tree.h"

namespace headlight {
namespace {

/// Runs git, and returns what it prints. If it fails, the error has `trouble`, git's own words, and `cure`.
std::string runGit(const fs::path& folder, std::vector<std::string> words,
                   const std::string& trouble = "git cannot read the repository",
                   std::string_view cure = "mend that") {
  const std::optional<fs::path> git = findProgram("git");
  if (!git) throw MachineError("--since needs git, which is not on PATH; install it ('apt-get install git')");
  // A partial clone would otherwise fetch the files that it lacks.
  words.insert(words.begin(), {"-C", folder.string(), "--no-optional-locks", "-c", "protocol.allow=never",
                               "-c", "core.fsmonitor=false"});
  const std::array streams = {memoryFile(""), memoryFile(""), memoryFile("")};
  if (ChildProcess(*git, words, {streams[0].get(), streams[1].get(), streams[2].get()}).wait().empty())
    return readFromStart(streams[1]);
  const std::string said = readFromStart(streams[2]);
  throw InputError({"--since"}, "{} ({}); {}", trouble, quote(said.substr(0, said.find('\n'))), cure);
}

std::string withoutLineEnd(const std::string& line) {
  return line.substr(0, line.size() - (line.ends_with('\n') ? 1 : 0));
}

std::vector<std::string> zeroEndedItems(const std::string& text) {
  std::vector<std::string> items = split(text, '\0');
  std::erase(items, "");
  return items;
}

class GitRevision : public OldTree {
 public:
  GitRevision(const std::string& revision, const fs::path& place) : revision_(revision) {
    top_ = withoutLineEnd(runGit(place, {"rev-parse", "--show-toplevel"},
                                 quote(place.string()) + " is not in a git working tree",
                                 "run this in one, or give two folders"));
    const std::string tree = withoutLineEnd(
        runGit(top_, {"rev-parse", "--verify", "--end-of-options", revision + "^{tree}"},
               "there is no revision " + quote(revision), "correct it, or fetch it if the clone is shallow"));
    for (const std::string& line : zeroEndedItems(runGit(top_, {"ls-tree", "-r", "-z", tree})))
      addEntry(line);
    const std::vector<std::string> untracked =
        zeroEndedItems(runGit(top_, {"ls-files", "-z", "--others", "--exclude-standard"}));
    // Unlike `git diff`, this never rewrites the index. It also lists files that were only touched.
    for (const std::string& name : zeroEndedItems(runGit(
             top_, {"diff-index", "-z", "--name-only", "--no-renames", "--ignore-submodules", tree, "--"})))
      touched_.insert(name);
    touched_.insert(untracked.begin(), untracked.end());
    std::set<std::string> names = touched_;
    for (const auto& [name, blob] : blobs_) {
      oldNames.push_back(name);
      names.insert(name);
    }
    std::error_code error;
    std::ranges::copy_if(names, std::back_inserter(newNames), [&](const std::string& name) {
      return !touched_.contains(name) || fs::is_regular_file(top_ / name, error);
    });
    newRoot = top_.lexically_relative(resolvedPath("."));
    oldLabel = revision + ':';
    std::string folder = (fs::temp_directory_path(error) / "headlight-XXXXXX").string();
    if (mkdtemp(folder.data()) == nullptr)
      throw MachineError("cannot make a temporary folder: {}; set TMPDIR to one that can be written",
                         systemMessage(errno));
    // The old tree lies one level down, since a model may look for textures in the folders beside its own.
    oldRoot = resolvedPath(folder) / "tree";
  }
  GitRevision(const GitRevision&) = delete;
  GitRevision& operator=(const GitRevision&) = delete;
  ~GitRevision() override {
    std::error_code error;
    fs::remove_all(oldRoot.parent_path(), error);
  }

  bool mayDiffer(const std::string& name) const override { return touched_.contains(name); }

  void fetch(const fs::path& path) override {
    if (!std::exchange(hasSkeleton_, true)) makeSkeleton();
    const auto found = blobs_.find(resolvedPath(path).lexically_relative(oldRoot).string());
    if (found == blobs_.end() || found->second.isLink || found->second.isFetched) return;
    const std::string content =
        runGit(top_, {"cat-file", "blob", found->second.id}, "git lacks the old " + quote(found->first),
               "fetch that revision whole");
    if (content.starts_with("version https://git-lfs")) {
      copyLargeFile(found->first, content);
    } else {
      writeFile(oldRoot / found->first, content);
    }
    found->second.isFetched = true;
  }

  Confinement oldConfinement(const fs::path& confined) const override {
    const fs::path below = resolvedPath(confined).lexically_relative(top_);
    const fs::path folder = *below.begin() == ".." ? oldRoot : oldRoot / below;
    std::error_code error;
    fs::create_directories(folder, error);
    return Confinement(folder);
  }

 private:
  struct Blob {
    std::string id;
    bool isLink = false;
    bool isFetched = false;
  };

  /// The line is "MODE TYPE ID", a tab, and the name.
  void addEntry(const std::string& line) {
    const size_t tab = line.find('\t');
    const std::vector<std::string> words = split(line.substr(0, tab), ' ');
    const fs::path name = line.substr(tab + 1);
    // Git itself refuses to check out a name that leads upwards.
    if (words.at(1) != "blob" || name.is_absolute() || std::ranges::count(name, fs::path("..")) > 0) return;
    blobs_[name.string()] = {words.at(2), words[0] == "120000"};
  }

  /// Makes an empty file for each old one, so that names are found as they would be in a checkout.
  void makeSkeleton() {
    std::error_code error;
    for (const auto& [name, blob] : blobs_) {
      fs::create_directories((oldRoot / name).parent_path(), error);
      if (blob.isLink) continue;
      const Descriptor empty(open((oldRoot / name).c_str(), O_CREAT | O_WRONLY | O_CLOEXEC, 0600));
      if (!empty)
        throw MachineError("cannot write to {}: {}; free some space, or set TMPDIR", oldRoot.string(),
                           systemMessage(errno));
    }
    // The links come last, so that nothing is made through one.
    for (const auto& [name, blob] : blobs_) {
      if (blob.isLink) fs::create_symlink(runGit(top_, {"cat-file", "blob", blob.id}), oldRoot / name, error);
    }
  }

  /// Takes a file of Git LFS from the repository's own store, since its filter would download one that is
  /// missing.
  void copyLargeFile(const std::string& name, const std::string& pointer) const {
    constexpr std::string_view mark = "oid sha256:";
    const std::string id =
        pointer.substr(std::min(pointer.find(mark), pointer.size() - mark.size()) + mark.size(), 64);
    const fs::path store =
        top_ / withoutLineEnd(runGit(top_, {"rev-parse", "--git-common-dir"})) / "lfs/objects";
    std::error_code error;
    if (id.size() != 64 || id.find_first_not_of("0123456789abcdef") != std::string::npos ||
        !fs::copy_file(store / id.substr(0, 2) / id.substr(2, 2) / id, oldRoot / name,
                       fs::copy_options::overwrite_existing, error)) {
      throw InputError({oldLabel + name},
                       "this version is in Git LFS, and was not downloaded; run 'git lfs fetch origin {}'",
                       shellQuoted(revision_));
    }
  }

  std::string revision_;
  fs::path top_;
  std::map<std::string, Blob> blobs_;
  std::set<std::string> touched_;
  bool hasSkeleton_ = false;
};

}  // namespace

std::unique_ptr<OldTree> gitRevision(const std::string& revision, const fs::path& place) {
  return std::make_unique<GitRevision>(revision, place);
}

}  // namespace headlight
