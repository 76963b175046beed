#include "core/base/log.h"

#include <filesystem>

namespace headlight {

void Log::addWarning(const std::string& message) {
  if (strict_) throw InputError(message + " (an error because of --strict)");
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

void Log::dependsOn(const Reference& reference, const std::string& found) {
  const std::scoped_lock lock(mutex_);
  references_.insert(reference);
  filesRead_.insert(found);
}

std::vector<Log::Reference> Log::references() const {
  const std::scoped_lock lock(mutex_);
  return {references_.begin(), references_.end()};
}

void Log::refuseToOverwrite(const std::string& path) const {
  const std::scoped_lock lock(mutex_);
  for (const std::string& file : filesRead_) {
    std::error_code error;
    if (std::filesystem::equivalent(file, path, error))
      throw InputError(
          {path}, "this file is one of the inputs, so it is not overwritten; choose another name with -o");
  }
}

void Log::timing(const std::string& stage, double seconds) {
  const std::scoped_lock lock(mutex_);
  if (listener_.timing) listener_.timing(stage, seconds);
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
