#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

// Tasks that are done by further copies of this program, so that a crash or a hang costs one task. Each keeps
// its context from one task to the next.
namespace headlight {

struct WorkerPlan {
  size_t count = 1;
  /// The arguments that make this program worker number i.
  std::function<std::vector<std::string>(size_t)> arguments;
  /// The seconds that each task may take.
  std::optional<double> timeout;
};

/// What a failure may have spoilt besides its own task. With Format, all tasks of its file's format fail.
enum class Damage { None, Format, Worker, Run };

struct Failure {
  std::string error;
  Damage damage = Damage::None;
};

struct Reply {
  std::string message;
  /// This is set, and there is no message, if the worker died or took too long.
  std::optional<Failure> failure;
  double seconds = 0;
};

/// Sends each worker `task(index)`, and calls `done` as each ends. A worker is replaced if that returns
/// Damage::Worker.
void runTasks(size_t count, const WorkerPlan& plan, const std::function<std::string(size_t)>& task,
              const std::function<Damage(size_t, const Reply&)>& done);

/// A worker's side: answers the tasks on standard input until that ends.
void serveTasks(const std::function<std::string(std::string_view)>& answer);

/// Runs a task's work, and says how it failed if it throws.
std::optional<Failure> failureOf(const std::function<void()>& work);

}  // namespace headlight
