#pragma once

#include "cli/console.h"
#include "core/batch/outcome.h"

namespace headlight::cli {

Json toJson(const Outcome& outcome);

/// A batch's JSON Lines, written as work goes. A line that does not fit on the disk is taken back.
class BatchReport {
 public:
  /// With no path, nothing is written.
  explicit BatchReport(const std::optional<std::string>& path);

  void add(const Outcome& outcome);

 private:
  std::string path_;
  Descriptor file_;
};

}  // namespace headlight::cli
