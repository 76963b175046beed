#pragma once

#include <span>

#include "core/base/system/destination.h"
#include "core/base/system/output_file.h"
#include "core/base/system/references.h"

namespace headlight {

/// Who wrote a file's name. --confine holds for what an input names, not for what the user does.
enum class NamedBy { User, Input };

/// A name that was looked for, and what it led to just before it was read.
struct Dependency {
  std::string folder;
  std::string written;
  /// The file's size, time and path, or "missing".
  std::string stamp;
  /// Where the model that names the file lies, if a model does.
  std::optional<ModelPlace> place;
};

/// The files of one job. Inputs are found through it and outputs are written through it, so that it can keep
/// the one from being lost to the other.
class Files {
 public:
  explicit Files(Confinement confinement = {}) : confinement_(std::move(confinement)) {}

  /// Forgets everything but --confine and --overwrite.
  void endJob();

  /// The folder that --confine gave. Without that flag, only models are confined.
  const Confinement& confinement() const { return confinement_; }

  /// While this object lives, find() takes each name to be written in this model.
  class InModel {
   public:
    InModel(Files& files, ModelPlace place) : files_(files) { files.place_ = std::move(place); }
    InModel(const InModel&) = delete;
    InModel& operator=(const InModel&) = delete;
    ~InModel() { files_.place_.reset(); }

   private:
    Files& files_;
  };

  /// Records an input that the user named. Throws InputError if a link leads it out of the confinement.
  void addInput(const fs::path& path);
  /// Finds and records an input: see ReferenceFinder. One outside the confinement counts as missing, with a
  /// warning.
  std::optional<fs::path> find(const fs::path& folder, std::string_view written, const Location& where,
                               Log& log, NamedBy namedBy = NamedBy::Input);
  /// How many names find() has blocked.
  size_t blockedCount() const { return blockedCount_; }
  struct Lookup {
    fs::path folder;
    std::string written;
    NamedBy namedBy;
  };
  /// find() ends by calling this.
  std::function<void(const Lookup&, const std::optional<fs::path>& found)> onFind;

  /// Has find() also look beside the `original` of a file that was copied to `folder` without the files that
  /// it names.
  void addFallback(const fs::path& folder, const fs::path& original) {
    fallbacks_.emplace_back(folder, original);
  }
  /// The files that were found only beside a fallback's original.
  const std::vector<fs::path>& borrowed() const { return borrowed_; }
  /// Keeps a file from being overwritten, though the result does not depend on it.
  void protect(const fs::path& path) { inputs_.push_back(path.string()); }

  const std::vector<std::string>& inputs() const { return inputs_; }
  bool isInput(const fs::path& path);
  std::vector<Dependency> dependencies() const;
  /// Whether the name still leads to the same, unchanged file. The file is recorded as an input.
  bool isCurrent(const Dependency& dependency);

  /// For --overwrite: a name that Headlight chose may replace any file or link that is no input.
  bool overwrites = false;
  /// Files that are Headlight's own, whatever they hold, because a receipt lists them.
  std::set<FileId> receipted;
  bool isOwn(const Destination& file) const;
  /// Throws InputError if Headlight chose the name, and something that it did not write is in the way.
  void refuseForeign(const Destination& output);
  /// Throws InputError if the output is an input.
  void refuseInput(const Destination& output);

  /// Call it with all of a job's outputs before any is drawn. Throws InputError if two are the same
  /// file, and whatever refuseInput, refuseForeign and refuseUnwritable throw.
  void reserve(std::span<const Destination> outputs);
  /// reserve() ends by calling this with the outputs that are there already. It may throw.
  std::function<void(const std::vector<Destination>&)> beforeWriting;

  /// These are called once, just before the first output is written. A job that fails sooner has changed
  /// nothing.
  std::vector<std::function<void()>> beforeFirstWrite;
  /// Removes the links that --overwrite replaces, and runs `beforeFirstWrite`. create() starts with this.
  void clearWay();
  /// create() and write() throw InputError if the path is an input's.
  std::unique_ptr<OutputFile> create(const fs::path& path);
  void write(const fs::path& path, std::string_view bytes);

 private:
  const Confinement& confinementOf(const std::optional<ModelPlace>& place);
  void record(const fs::path& folder, std::string_view written, const std::optional<fs::path>& found);

  Confinement confinement_;
  std::optional<ModelPlace> place_;
  /// The confinement of the model that was last read.
  std::optional<std::pair<ModelPlace, Confinement>> modelConfinement_;
  ReferenceFinder finder_;
  size_t blockedCount_ = 0;
  std::vector<std::pair<fs::path, fs::path>> fallbacks_;
  std::vector<fs::path> borrowed_;
  /// The key is the folder, the name, and the model that has the name.
  std::map<std::array<std::string, 3>, Dependency> dependencies_;
  std::vector<std::string> inputs_;
  /// The ids of the first `identified_` inputs. They are looked up only once an output is found to exist.
  std::set<FileId> inputIds_;
  size_t identified_ = 0;
  /// The flag behind each reserved output, by its resolved path.
  std::map<std::string, std::string> reserved_;
  std::set<fs::path> inTheWay_;
};

}  // namespace headlight
