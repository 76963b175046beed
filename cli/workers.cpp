#include "cli/workers.h"

#include "cli/rendering.h"
#include "core/base/parallel.h"
#include "core/base/text/strings.h"

namespace headlight::cli {

constexpr int mostJobs = 1024;

Shard parseShard(const std::string& text) {
  const std::vector<std::string> parts = split(text, '/');
  const long long index = parseInteger(parts[0]).value_or(-1);
  const long long count = parts.size() == 2 ? parseInteger(parts[1]).value_or(0) : 0;
  if (index < 0 || index >= count)
    throw InputError({"--shard"}, "{} is not a shard; write I/N with I from 0 to N - 1, as in 0/4",
                     quote(text));
  return {static_cast<size_t>(index), static_cast<size_t>(count)};
}

WorkerPlan workerPlan(const std::string& command, const Arguments& arguments, size_t tasks) {
  const auto jobs = static_cast<size_t>(arguments.whole("--jobs", 1, mostJobs).value_or(usableCores()));
  WorkerPlan plan{.count = std::min(tasks, jobs), .timeout = arguments.number("--timeout", 0.001, 1e9)};
  plan.arguments = [arguments, command, count = plan.count](size_t number) {
    std::vector<std::string> words = {command, "inputs-come-from-the-parent"};
    for (const auto& [flag, values] : arguments.flags) {
      for (const std::string& value : values)
        words.push_back(value.empty() ? flag : fmt::format("{}={}", flag, value));
    }
    words.insert(words.end(),
                 {fmt::format("--jobs={}", count), fmt::format("{}={}", workerFlag.name, number)});
    return words;
  };
  return plan;
}

Engine& workerEngine(const Arguments& arguments) {
  return engineFor(arguments, arguments.whole("--jobs", 1, mostJobs).value_or(1),
                   static_cast<size_t>(arguments.whole(workerFlag.name, 0, mostJobs).value_or(0)));
}

}  // namespace headlight::cli
