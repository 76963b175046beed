#pragma once

#include "core/compare/tolerance.h"
#include "core/document/document.h"
#include "core/document/keys.h"
#include "core/jobs/request.h"

namespace headlight {

struct SuiteCase {
  Location where;
  /// A relative path with no "..", so that its goldens are inside the goldens folder.
  std::string name;
  /// The name in the suite file. A pattern and `vary` make cases below it.
  std::string family;
  /// The model or scene as it is written, relative to the suite's folder.
  std::string input;
  Mode mode = Mode::Render;
  /// The flags of its mode's command.
  std::vector<std::string> args;
  Tolerance tolerance;
  bool checksBounds = true;
  std::optional<bool> checksModel;
  /// How far the surface may move, in the file's unit.
  std::optional<double> maxDistance;
  /// A blank or incomplete picture may be its golden.
  bool isLenient = false;
  /// Why the case is not drawn, if its input or its goldens lie outside the confinement.
  std::string refusal;
  /// The input is one of the files that a pattern matches.
  bool isMatch = false;
  /// The input is a pattern that matches nothing.
  bool isUnmatched = false;

  /// By default a case with an ignored region has no survey, since the model may change there.
  bool surveysModel() const { return checksModel.value_or(maxDistance || tolerance.ignored.empty()); }
  auto members() {
    return std::tie(where, name, family, input, mode, args, tolerance, checksBounds, checksModel, maxDistance,
                    isLenient, refusal, isMatch, isUnmatched);
  }
};

/// A key of `vary`.
struct Variation {
  std::string key;
  std::vector<std::string> values;
};

/// A case as it is written.
struct SuiteEntry : SuiteCase {
  std::optional<int> frames;
  std::vector<std::string> aovs;
  /// The keys of `vary`, sorted by name.
  std::vector<Variation> variations;
};

struct Suite {
  fs::path file;
  /// The folder of the goldens as the file writes it, and as a path from the current folder.
  fs::path writtenGoldens;
  fs::path goldens;
  std::vector<SuiteEntry> entries;

  fs::path folder() const { return file.parent_path(); }
};

/// Whether a case's words have the flag, alone or as FLAG=VALUE.
bool givesFlag(const std::vector<std::string>& args, std::string_view flag);

/// The root of all of a suite file's keys.
const Section& suiteKeys();

/// Throws InputError.
Suite readSuite(const fs::path& path);

}  // namespace headlight
