#include "core/base/log.h"

namespace headlight {

void Log::add(const Message& message) {
  const auto& [text, severity] = message;
  const bool isWarning = severity != Severity::Note;
  if (isWarning && strict_) throw StrictError(text + " (an error because of --strict)");
  const std::scoped_lock lock(mutex_);
  if (onMessage) onMessage(message);
  if (severity == Severity::Loss) losses_.insert(text);
  if (!said_.insert(text).second) return;
  if (severity == Severity::Blocked) blocked_.push_back(text);
  (isWarning ? warnings_ : notes_).push_back(text);
  if (const auto& hear = isWarning ? listener_.warning : listener_.note) hear(text);
}

void Log::timing(const std::string& stage, double seconds) {
  const std::scoped_lock lock(mutex_);
  if (listener_.timing) listener_.timing(stage, seconds);
}

void Log::detail(const std::string& message) {
  const std::scoped_lock lock(mutex_);
  if (listener_.detail && said_.insert(message).second) listener_.detail(message);
}

void Log::progress(size_t done, size_t total) {
  const std::scoped_lock lock(mutex_);
  if (listener_.progress) listener_.progress(done, total);
}

std::vector<std::string> Log::warnings() const {
  const std::scoped_lock lock(mutex_);
  return warnings_;
}

std::vector<std::string> Log::losses() const {
  const std::scoped_lock lock(mutex_);
  std::vector<std::string> all = losses_.empty() ? std::vector<std::string>() : blocked_;
  all.insert(all.end(), losses_.begin(), losses_.end());
  return all;
}

std::vector<std::string> Log::notes() const {
  const std::scoped_lock lock(mutex_);
  return notes_;
}

}  // namespace headlight
