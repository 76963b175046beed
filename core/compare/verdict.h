#pragma once

#include <optional>

#include "core/compare/judge.h"
#include "core/geometry/surface_distance.h"

namespace headlight {

/// How a file or a case fared against what it should equal.
struct Verdict {
  /// The statuses run from the worst to the best, as reports list them.
  enum class Status { Error, Failed, Updated, Passed };

  std::string name;
  Status status = Status::Passed;
  std::string message;
  /// The comparison of the first picture that differs, or else of the first picture.
  std::optional<Comparison> comparison;
  /// How far the surface has moved. Only `diff` measures that.
  std::optional<SurfaceDistance> distance;
  std::vector<std::string> warnings;
  /// A shell command that makes the actual picture, or the comparison, again.
  std::string command;
  /// The case in its suite, or the expected file.
  Location where;
  double seconds = 0;
  /// The pictures of each file that fails. They are kept only for a report.
  std::vector<Evidence> evidence;
  /// A PNG that shows how far a model's surface has moved, also only for a report.
  std::string distancePng;
  /// The shell words that add this case to Report::acceptCommand.
  std::string acceptWords;

  bool isBad() const { return status == Status::Error || status == Status::Failed; }
  bool ignoresPixels() const { return comparison && comparison->ignored > 0; }
  std::string_view statusName() const;
  auto members() {
    return std::tie(name, status, message, comparison, distance, warnings, command, where, seconds, evidence,
                    distancePng, acceptWords);
  }
};

struct Report {
  std::string title;
  std::vector<Verdict> verdicts;
  /// Files that were passed over.
  std::vector<std::string> notCompared;
  /// The notes that the run logged.
  std::vector<std::string> notes;
  /// A shell command that makes new goldens of the failures; empty if there is none.
  std::string acceptCommand;

  size_t count(Verdict::Status status) const;
  /// "3 passed, 1 failed", and the other kinds if there are any.
  std::string totals() const;
  std::vector<const Verdict*> worstFirst() const;
};

}  // namespace headlight
