#pragma once

#include <span>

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
};

/// A file to be written, and the flag that names it.
struct Destination {
  fs::path path;
  std::string flag = "-o";
};

/// The files of one job. Inputs are found through it and outputs are written through it, so that it can keep
/// the one from being lost to the other.
class Files {
 public:
  explicit Files(Confinement confinement = {}) : finder_(std::move(confinement)) {}

  const Confinement& confinement() const { return finder_.confinement(); }

  /// Records an input that the user named. Throws InputError if a link leads it out of the confinement.
  void addInput(const fs::path& path);
  /// Finds and records an input: see ReferenceFinder.
  std::optional<fs::path> find(const fs::path& folder, std::string_view written, const Location& where,
                               Log& log, NamedBy namedBy = NamedBy::Input);
  struct Lookup {
    fs::path folder;
    std::string written;
    NamedBy namedBy;
  };
  /// find() ends by calling this.
  std::function<void(const Lookup&, const std::optional<fs::path>& found)> onFind;

  /// For a file that was copied to a folder without those that it names: they are also looked for from where
  /// it was.
  void addFallback(const fs::path& folder, const fs::path& original) {
    fallbacks_.emplace_back(folder, original);
  }
  /// Keeps a file from being overwritten, though the result does not depend on it.
  void protect(const fs::path& path) { inputs_.push_back(path.string()); }

  const std::vector<std::string>& inputs() const { return inputs_; }
  std::vector<Dependency> dependencies() const;
  /// Whether the name still leads to the same, unchanged file. The file is recorded as an input.
  bool isCurrent(const Dependency& dependency);

  /// Call it with all of a job's outputs before any is written. Throws InputError if one is an input, or
  /// two are the same file.
  void reserve(std::span<const Destination> outputs);
  /// reserve() ends by calling this with the outputs that are there already. It may throw.
  std::function<void(const std::vector<Destination>&)> beforeWriting;

  /// Throws InputError if the output is an input.
  void refuseInput(const Destination& output);

  /// Both throw InputError if the path is an input's.
  std::unique_ptr<OutputFile> create(const fs::path& path);
  void write(const fs::path& path, std::string_view bytes);

 private:
  void record(const fs::path& folder, std::string_view written, const std::optional<fs::path>& found);

  ReferenceFinder finder_;
  std::vector<std::pair<fs::path, fs::path>> fallbacks_;
  std::map<std::pair<std::string, std::string>, std::string> stamps_;
  std::vector<std::string> inputs_;
  /// Of the first `identified_` inputs. They are looked up only once an output is found to exist.
  std::set<FileId> inputIds_;
  size_t identified_ = 0;
  /// The flag behind each reserved output, by its resolved path.
  std::map<std::string, std::string> reserved_;
};

}  // namespace headlight
