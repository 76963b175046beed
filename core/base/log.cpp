#include "core/base/log.h"

namespace headlight {

void Log::addWarning(const std::string& message) {
  if (strict_) throw StrictError(message + " (an error because of --strict)");
  const std::scoped_lock lock(mutex_);
  if (!said_.insert(message).second) return;
  warnings_.push_back(message);
  if (listener_.warning) listener_.warning(message);
}

void Log::addNote(const std::string& message) {
  const std::scoped_lock lock(mutex_);
  if (!said_.insert(message).second) return;
  notes_.push_back(message);
  if (listener_.note) listener_.note(message);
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

std::vector<std::string> Log::notes() const {
  const std::scoped_lock lock(mutex_);
  return notes_;
}

}  // namespace headlight
