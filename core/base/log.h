#pragma once

#include <chrono>
#include <functional>
#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "core/base/error.h"

namespace headlight {

/// What a job has to say besides its result. Safe to share between threads.
class Log {
 public:
  /// Callbacks that hear of things as they happen, on one thread at a time.
  struct Listener {
    std::function<void(const std::string&)> warning;
    std::function<void(const std::string&)> note;
    std::function<void(const std::string& stage, double seconds)> timing;
    std::function<void(const std::string&)> detail;
    std::function<void(size_t done, size_t total)> progress;
  };

  /// All but a note are warnings. A file that is blocked is no loss by itself, but is the likely cause of
  /// any.
  enum class Severity { Note, Warning, Blocked, Loss };

  struct Message {
    std::string text;
    Severity severity;
  };

  explicit Log(bool strict = false, Listener listener = {})
      : strict_(strict), listener_(std::move(listener)) {}

  /// Part of the input is unusable. In a strict log this throws InputError.
  template <typename... Args>
  void warn(const Location& where, fmt::format_string<Args...> format, Args&&... args) {
    add({located(where, fmt::format(format, std::forward<Args>(args)...)), Severity::Warning});
  }

  /// A warning that makes the picture incomplete: it is blank, or lacks geometry or a map.
  template <typename... Args>
  void lose(const Location& where, fmt::format_string<Args...> format, Args&&... args) {
    add({located(where, fmt::format(format, std::forward<Args>(args)...)), Severity::Loss});
  }

  /// The input was understood, by way of a guess that the user may want to know of.
  template <typename... Args>
  void note(const Location& where, fmt::format_string<Args...> format, Args&&... args) {
    add({located(where, fmt::format(format, std::forward<Args>(args)...)), Severity::Note});
  }

  void add(const Message& message);
  /// This is called with each warning and note, even a repeated one.
  std::function<void(const Message&)> onMessage;

  bool isStrict() const { return strict_; }

  void timing(const std::string& stage, double seconds);
  /// Tells how the work is done, for --verbose. A repeated message is dropped.
  void detail(const std::string& message);
  void progress(size_t done, size_t total);

  std::vector<std::string> warnings() const;
  /// The warnings that make the picture incomplete. If there are any, those on blocked files come first.
  std::vector<std::string> losses() const;
  std::vector<std::string> notes() const;

 private:
  bool strict_;
  Listener listener_;
  mutable std::mutex mutex_;
  std::set<std::string> said_;
  std::vector<std::string> warnings_;
  std::set<std::string> losses_;
  std::vector<std::string> blocked_;
  std::vector<std::string> notes_;
};

class Stopwatch {
 public:
  double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// Runs `work` and logs how long it took.
template <typename Work>
auto timed(Log& log, const std::string& stage, const Work& work) {
  const Stopwatch watch;
  if constexpr (std::is_void_v<decltype(work())>) {
    work();
    log.timing(stage, watch.seconds());
  } else {
    auto result = work();
    log.timing(stage, watch.seconds());
    return result;
  }
}

}  // namespace headlight
