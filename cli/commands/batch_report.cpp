#include "cli/commands/batch_report.h"

#include <fcntl.h>

#include <fstream>
#include <nlohmann/json.hpp>
#include <numeric>

#include "core/base/text/strings.h"
#include "core/batch/index_page.h"

namespace headlight::cli {
namespace {

Json outcomeJson(const Outcome& outcome) {
  constexpr std::array<const char*, 4> names = {"ok", "failed", "skipped", "incomplete"};
  Json json = {{"input", outcome.input},
               {"status", names.at(static_cast<size_t>(outcome.status))},
               {"outputs", outcome.outputs},
               {"warnings", outcome.warnings},
               {"error", outcome.error.empty() ? Json() : Json(outcome.error)},
               {"seconds", outcome.seconds}};
  if (!outcome.notes.empty()) json["notes"] = outcome.notes;
  return json;
}

std::string withInput(const Outcome& outcome, const std::string& message) {
  return message.starts_with(outcome.input) ? message : outcome.input + ": " + message;
}

}  // namespace

Journal::Journal(const fs::path& path, Files& files) : path_(path) {
  files.write(path, "");
  file_ = Descriptor(path == "-" ? dup(STDOUT_FILENO) : open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
}

void Journal::add(std::string_view record) {
  const off_t whole = lseek(file_.get(), 0, SEEK_END);
  if (writeAll(file_.get(), record)) return;
  const std::string cause = systemMessage(errno);
  throw MachineError("cannot write {}: {}; free some space{}", path_.string(), cause,
                     ftruncate(file_.get(), whole) == 0 ? "" : " (its last line may be cut)");
}

BatchReport::BatchReport(size_t count, const std::vector<fs::path>& paths, fs::path index, Files& files,
                         Console& console)
    : count_(count),
      index_(std::move(index)),
      files_(files),
      console_(console),
      all_(index_.empty() ? 0 : count) {
  for (const fs::path& path : paths) {
    if (!path.empty()) journals_.emplace_back(path, files);
  }
  console.log().progress(0, count);
}

void BatchReport::add(size_t index, const Outcome& outcome) {
  for (Journal& journal : journals_) journal.add(jsonLine(outcomeJson(outcome)));
  ++counts_.at(static_cast<size_t>(outcome.status));
  if (outcome.status == Outcome::Status::Failed) failures_.push_back(outcome);
  if (outcome.status == Outcome::Status::Incomplete) incomplete_.push_back(outcome);
  if (outcome.status != Outcome::Status::Skipped) {
    for (const std::string& note : outcome.notes) console_.log().note({}, "{}", note);
    for (const std::string& warning : outcome.warnings) console_.say("warning: " + warning);
  }
  if (outcome.status == Outcome::Status::Ok) {
    if (counts_[0] == 1) idleFlags_ = outcome.idleFlags;
    keepCommon(idleFlags_, outcome.idleFlags);
  }
  for (const std::string& detail : outcome.details) console_.log().detail(detail);
  if (!all_.empty()) all_[index] = outcome;
  console_.log().progress(std::reduce(counts_.begin(), counts_.end()), count_);
}

Exit BatchReport::finish(const std::string& hint, const std::vector<std::string>& passedOver) {
  if (!index_.empty()) files_.write(index_, indexPage(all_, index_));
  for (const std::string& note : idleFlags_) console_.log().note({}, "{}", note);
  const auto [ok, failed, skipped, incomplete] = counts_;
  Json json{{"ok", ok},
            {"failed", failed},
            {"skipped", skipped},
            {"incomplete", incomplete},
            {"failures", Json::array()}};
  if (!passedOver.empty()) json["passed_over"] = passedOver;
  for (const Outcome& outcome : incomplete_) {
    console_.say("incomplete: " + withInput(outcome, outcome.losses[0]));
    json["incomplete_inputs"].push_back(outcomeJson(outcome));
  }
  for (const Outcome& failure : failures_) {
    console_.say("failed: " + withInput(failure, failure.error));
    json["failures"].push_back(outcomeJson(failure));
  }
  if (ok + incomplete > 0 && !hint.empty() && !console_.isQuiet()) console_.say(hint);
  std::vector<std::string> lines = {
      fmt::format("{} ok, {}{} failed, {} skipped", ok,
                  incomplete > 0 ? fmt::format("{} incomplete, ", incomplete) : "", failed, skipped)};
  if (console_.isQuiet() && failed + incomplete == 0) lines.clear();
  console_.result(json, lines);
  if (failed == 0) return console_.statusOfPictures(incomplete > 0);
  const auto countOf = [&](Damage damage) {
    return static_cast<size_t>(std::ranges::count(failures_, damage, &Outcome::damage));
  };
  return countOf(Damage::Run) > 0 || countOf(Damage::Format) == count_ ? Exit::MachineFault : Exit::BadInput;
}

bool BatchReport::mayReplace(const fs::path& path) {
  std::error_code error;
  if (!fs::is_regular_file(path, error)) return true;
  std::string line;
  std::ifstream(path) >> std::setw(16) >> line;
  return fs::is_empty(path, error) || line.starts_with(R"({"input":)") || line == "<!doctype";
}

}  // namespace headlight::cli
