#pragma once

#include <array>

#include "cli/console.h"
#include "core/base/system/files.h"
#include "core/batch/outcome.h"

namespace headlight::cli {

/// A file of records that is written as work goes. One that does not fit on the disk is taken back.
class Journal {
 public:
  Journal(const fs::path& path, Files& files);

  void add(std::string_view record);

 private:
  fs::path path_;
  Descriptor file_;
};

/// Tells of a batch's outcomes: in JSON Lines as they come, and at the end on a page and in a summary.
class BatchReport {
 public:
  /// The JSON Lines go to each of `paths`, the page to `index` unless that is empty.
  BatchReport(size_t count, const std::vector<fs::path>& paths, fs::path index, Files& files,
              Console& console);

  void add(size_t index, const Outcome& outcome);
  /// Ends the report, and returns the batch's status. `hint` is said if anything was drawn.
  Exit finish(const std::string& hint, const std::vector<std::string>& passedOver = {});

  /// Whether the file is missing, empty, or begins as a report or a page does, and so is no input.
  static bool mayReplace(const fs::path& path);

 private:
  size_t count_;
  std::vector<Journal> journals_;
  fs::path index_;
  Files& files_;
  Console& console_;
  /// How many outcomes have each status.
  std::array<size_t, 4> counts_{};
  std::vector<Outcome> failures_;
  std::vector<Outcome> incomplete_;
  /// The flags that had no effect on any input.
  std::vector<std::string> idleFlags_;
  /// The outcomes are kept only if there is a page to write.
  std::vector<Outcome> all_;
};

}  // namespace headlight::cli
