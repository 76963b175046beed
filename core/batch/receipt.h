#pragma once

#include "core/base/log.h"
#include "core/batch/inputs.h"
#include "core/batch/outcome.h"

namespace headlight {

/// A small file that says what one input's outputs were made from. It is written last, so it is there only if
/// they are complete. Each input has its own, so shards need no lock.
class Receipt {
 public:
  /// It lies in ".headlight" below `root`. `flags` stands for all that decides the pictures, apart from
  /// files.
  Receipt(const fs::path& root, const BatchItem& item, const std::string& flags);

  /// The earlier outcome, if its outputs are all there and nothing that they were made from has changed.
  std::optional<Outcome> stillHolds() const;

  void cancel() const;
  void write(const Outcome& outcome, const std::vector<Log::Reference>& references) const;

 private:
  fs::path root_;
  fs::path path_;
  std::string signature_;
};

}  // namespace headlight
