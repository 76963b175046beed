#pragma once

#include <nlohmann/json_fwd.hpp>

#include "cli/command.h"
#include "core/base/log.h"
#include "core/base/system/descriptor.h"

namespace headlight::cli {

using Json = nlohmann::ordered_json;

/// All that the program says: results to standard output, the rest to standard error. Control characters in
/// a line are escaped, so that a name cannot steer the terminal, and under GitHub Actions so are its
/// commands.
class Console {
 public:
  /// With an `answer`, the result or the error goes into that, as with --json, and is not printed.
  explicit Console(Json* answer = nullptr);

  /// Takes up --json, --strict, --lenient, -q and -v.
  void configure(const Arguments& arguments);

  Log& log() { return *log_; }
  bool isQuiet() const { return quiet_; }

  /// Prints `json` with the log's warnings and notes added if --json was given, and else the lines.
  void result(Json json, const std::vector<std::string>& lines);
  /// The status of a command that has drawn all that it could. Unless that is Done, it says why.
  Exit statusOfPictures(bool areIncomplete);
  /// Runs a command. If it throws, says what went wrong, with --json on standard output too.
  Exit reportingErrors(const std::function<Exit()>& command);

  static void print(std::string_view text);

  /// A line on standard error.
  void say(const std::string& line);
  /// A line that GitHub Actions obeys, which it finds on either stream.
  void workflowCommand(const std::string& line, bool isOutputTaken);

 private:
  Exit fail(const std::string& message, Exit status);
  void showProgress(size_t done, size_t total);

  Json* answer_;
  /// A copy of standard error, which stays open while a starting driver is muted.
  Descriptor errors_;
  std::unique_ptr<Log> log_ = std::make_unique<Log>();
  bool json_ = false;
  bool quiet_ = false;
  bool lenient_ = false;
  bool barIsShown_ = false;
  Stopwatch sinceProgressBegan_;
  Stopwatch sinceBarDrawn_;
};

bool isUnderGithubActions();

/// One line of JSON. See jsonString for names that are not UTF-8.
std::string jsonLine(const Json& json);

/// --json, --strict, -q and -v.
FlagGroup reportingFlags();

}  // namespace headlight::cli
