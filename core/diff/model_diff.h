#pragma once

#include "core/compare/verdict.h"
#include "core/jobs/engine.h"

namespace headlight {

/// The old or the new side of a diff.
struct Version {
  Request request;
  /// The assets that loaded the shots.
  Assets* assets = nullptr;
  /// Null for the side that a file which was added or deleted lacks.
  std::unique_ptr<ShotList> shots;
};

struct DiffRules {
  Tolerance tolerance;
  /// How far the surface may move, in the new file's unit. If it is set, neither pixels nor bounds decide
  /// about the shape.
  std::optional<double> maxDistance;
  /// A verdict that fails keeps the pictures of its worst view, for a report.
  bool keepsFailures = false;
};

struct ModelDiff {
  Verdict verdict;
  /// A row for each view: the old, the new, the changed pixels, and the distance.
  Image sheet;
};

/// Measures what has changed, and draws both from the same cameras. If the camera is left wholly automatic,
/// there are four views. `output` is only checked for whether it can hold the sheet. Throws InputError.
ModelDiff diffVersions(Engine& engine, const std::array<Version, 2>& versions, const DiffRules& rules,
                       const fs::path& output, Log& log);

/// Loads one model or scene for each request that there is, and writes their sheet. Throws InputError.
Verdict diffFiles(Engine& engine, const std::array<std::optional<Request>, 2>& requests,
                  const DiffRules& rules, const Destination& output, std::span<const Destination> reports,
                  Log& log);

}  // namespace headlight
