#include "cli/console.h"

#include <fcntl.h>

#include <nlohmann/json.hpp>

#include "core/base/system/environment_variables.h"
#include "core/base/text/strings.h"
#include "core/base/text/text.h"

namespace headlight::cli {
namespace {

constexpr std::string_view eraseLine = "\r\x1B[K";

std::string clockTime(double seconds) {
  const long whole = std::lround(seconds);
  if (whole >= 3600) return fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
  return fmt::format("{}:{:02}", whole / 60, whole % 60);
}

/// GitHub's runner obeys a line that begins with "::", or has "##[" anywhere.
std::string harmless(const std::string& line) {
  std::string text = printable(line);
  if (!isUnderGithubActions()) return text;
  if (trimmed(text).starts_with("::")) text.replace(text.find(':'), 1, "\\x3A");
  return replaced(text, "##[", "##\\x5B");
}

}  // namespace

FlagGroup reportingFlags() {
  return {"Reporting",
          {{"--json", "", "Print the result as one JSON value"},
           {"--strict", "", "Make a warning about the input an error"},
           {"--quiet", "", "No progress or notes", "-q"},
           {"--verbose", "", "Show how long each stage takes, and which rasterizer ran", "-v"}}};
}

std::string jsonLine(const Json& json) {
  return (isUnderGithubActions() ? replaced(jsonText(json), "##[", "##\\u005b") : jsonText(json)) + '\n';
}

bool isUnderGithubActions() {
  return environmentValue("GITHUB_ACTIONS") == "true";
}

Console::Console(Json* answer) : answer_(answer), errors_(fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 3)) {}

void Console::configure(const Arguments& arguments) {
  json_ = arguments.has("--json");
  quiet_ = arguments.has("--quiet") || answer_ != nullptr;
  lenient_ = arguments.has("--lenient");
  Log::Listener listener;
  if (answer_ == nullptr)
    listener.warning = [this](const std::string& message) { say("warning: " + message); };
  if (!quiet_) listener.note = [this](const std::string& message) { say("note: " + message); };
  if (!quiet_ && isatty(errors_.get()) != 0)
    listener.progress = [this](size_t done, size_t total) { showProgress(done, total); };
  if (arguments.has("--verbose")) {
    listener.timing = [this](const std::string& stage, double seconds) {
      say(fmt::format("{:8.1f} ms  {}", seconds * 1000, stage));
    };
    listener.detail = [this](const std::string& message) { say(message); };
  }
  log_ = std::make_unique<Log>(arguments.has("--strict"), std::move(listener));
}

void Console::print(std::string_view text) {
  if (!writeAll(STDOUT_FILENO, text) && errno != EPIPE) {
    throw MachineError("cannot write standard output: {}; send it elsewhere", systemMessage(errno));
  }
}

void Console::result(Json json, const std::vector<std::string>& lines) {
  json["warnings"] = log_->warnings();
  json["notes"] = log_->notes();
  if (answer_ != nullptr) return answer_->update(json);
  std::string text;
  for (const std::string& line : lines) text += harmless(line) + '\n';
  print(json_ ? jsonLine(json) : text);
}

Exit Console::statusOfPictures(bool areIncomplete) {
  if (!areIncomplete || lenient_) return Exit::Done;
  if (answer_ == nullptr)
    say("The result is incomplete; mend what the warnings name, or accept it with --lenient.");
  return Exit::Incomplete;
}

Exit Console::reportingErrors(const std::function<Exit()>& command) {
  try {
    return command();
  } catch (const InputError& error) {
    return fail(error.what(), Exit::BadInput);
  } catch (const std::bad_alloc&) {
    return fail("out of memory; free some, or use a smaller --size or model", Exit::MachineFault);
  } catch (const std::exception& error) {
    return fail(error.what(), Exit::MachineFault);
  }
}

Exit Console::fail(const std::string& message, Exit status) {
  const Json json{{"error", message}, {"exit_status", status}, {"warnings", log_->warnings()}};
  if (answer_ != nullptr) {
    answer_->update(json);
  } else {
    say(message);
    if (json_) writeAll(STDOUT_FILENO, jsonLine(json));
  }
  return status;
}

void Console::say(const std::string& line) {
  writeAll(errors_.get(), fmt::format("{}{}\n", barIsShown_ ? eraseLine : "", harmless(line)));
  barIsShown_ = false;
}

void Console::workflowCommand(const std::string& line, bool isOutputTaken) {
  if (answer_ == nullptr) writeAll(isOutputTaken ? errors_.get() : STDOUT_FILENO, line + '\n');
}

void Console::showProgress(size_t done, size_t total) {
  if (done == 0) sinceProgressBegan_ = {};
  if (done == total) {
    writeAll(errors_.get(), eraseLine);
    barIsShown_ = false;
    return;
  }
  if (done > 1 && barIsShown_ && sinceBarDrawn_.seconds() < 0.1) return;
  constexpr size_t width = 30;
  const double secondsEach = sinceProgressBegan_.seconds() / static_cast<double>(done);
  const std::string left =
      done == 0 ? "" : clockTime(secondsEach * static_cast<double>(total - done)) + " left";
  writeAll(errors_.get(), fmt::format("{}[{:{}}] {}/{}  {}", eraseLine,
                                      std::string(width * done / total, '#'), width, done, total, left));
  barIsShown_ = true;
  sinceBarDrawn_ = {};
}

}  // namespace headlight::cli
