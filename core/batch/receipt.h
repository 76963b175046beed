#pragma once

#include "core/base/system/files.h"
#include "core/batch/inputs.h"
#include "core/batch/outcome.h"

namespace headlight {

/// A small file that says what one input's outputs were made from. It is written last, so it is there only if
/// they are complete. Each input has its own, so shards need no lock.
class Receipt {
 public:
  /// The receipt lies in ".headlight" below `root`. `flags` stands for all that decides the pictures, apart
  /// from files.
  Receipt(const fs::path& root, const BatchItem& item, const std::string& flags);

  const fs::path& path() const { return path_; }

  /// The earlier outcome, if this release wrote it, its outputs are unchanged, and nothing that they were
  /// made from has changed.
  std::optional<Outcome> stillHolds(Files& files) const;
  /// The outputs of an earlier run, with any flags and of any release, that still have their sizes.
  std::set<FileId> intactOutputs() const;

  void cancel() const;
  void write(const Outcome& outcome, const std::vector<Dependency>& dependencies) const;

 private:
  /// The signature, then four fields for each entry; empty if there is no whole receipt.
  std::vector<std::string> read() const;

  fs::path root_;
  fs::path path_;
  std::string signature_;
};

}  // namespace headlight
