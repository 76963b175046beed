#include "cli/batch_report.h"

#include <fcntl.h>

#include <nlohmann/json.hpp>

#include "core/base/output_file.h"

namespace headlight::cli {

Json toJson(const Outcome& outcome) {
  constexpr std::array<const char*, 3> names = {"ok", "failed", "skipped"};
  return {{"input", outcome.input},
          {"status", names[static_cast<size_t>(outcome.status)]},
          {"outputs", outcome.outputs},
          {"warnings", outcome.warnings},
          {"error", outcome.error.empty() ? Json() : Json(outcome.error)},
          {"seconds", outcome.seconds}};
}

BatchReport::BatchReport(const std::optional<std::string>& path) : path_(path.value_or("")) {
  if (!path) return;
  writeFile(path_, "");
  file_ =
      Descriptor(path_ == "-" ? dup(STDOUT_FILENO) : open(path_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
}

void BatchReport::add(const Outcome& outcome) {
  if (path_.empty()) return;
  const off_t whole = lseek(file_.get(), 0, SEEK_END);
  if (writeAll(file_.get(), jsonLine(toJson(outcome)))) return;
  const std::string cause = systemMessage(errno);
  throw MachineError("cannot write {}: {}; free some space{}", path_, cause,
                     ftruncate(file_.get(), whole) == 0 ? "" : " (its last line may be cut)");
}

}  // namespace headlight::cli
