#include "core/report/verdict.h"

#include <array>

namespace headlight {

std::string_view Verdict::statusName() const {
  constexpr std::array<std::string_view, 4> names = {"error", "failed", "updated", "passed"};
  return names[static_cast<size_t>(status)];
}

size_t countOf(const std::vector<Verdict>& verdicts, Verdict::Status status) {
  return static_cast<size_t>(
      std::count_if(verdicts.begin(), verdicts.end(), [&](const Verdict& v) { return v.status == status; }));
}

std::string summaryOf(const std::vector<Verdict>& verdicts) {
  using enum Verdict::Status;
  std::string text =
      fmt::format("{} passed, {} failed", countOf(verdicts, Passed), countOf(verdicts, Failed));
  if (const size_t count = countOf(verdicts, Error)) text += fmt::format(", {} could not be checked", count);
  if (const size_t count = countOf(verdicts, Updated)) text += fmt::format(", {} updated", count);
  return text;
}

}  // namespace headlight
