#include "core/compare/verdict.h"

#include <array>

namespace headlight {

std::string_view Verdict::statusName() const {
  constexpr std::array<std::string_view, 4> names = {"error", "failed", "updated", "passed"};
  return names[static_cast<size_t>(status)];
}

size_t Report::count(Verdict::Status status) const {
  return static_cast<size_t>(std::ranges::count(verdicts, status, &Verdict::status));
}

std::string Report::totals() const {
  using enum Verdict::Status;
  std::string text = fmt::format("{} passed, {} failed", count(Passed), count(Failed));
  if (const size_t errors = count(Error)) text += fmt::format(", {} could not be checked", errors);
  if (const size_t updated = count(Updated)) text += fmt::format(", {} updated", updated);
  return text;
}

std::vector<const Verdict*> Report::worstFirst() const {
  std::vector<const Verdict*> sorted;
  sorted.reserve(verdicts.size());
  for (const Verdict& verdict : verdicts) sorted.push_back(&verdict);
  std::ranges::stable_sort(sorted, {}, &Verdict::status);
  return sorted;
}

}  // namespace headlight
