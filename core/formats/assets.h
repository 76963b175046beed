#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>

#include "core/base/log.h"
#include "core/image/image.h"

namespace headlight {

namespace fs = std::filesystem;

/// Finds and loads the further files that a scene or a model names, each once.
class Assets {
 public:
  explicit Assets(Log& log) : log_(log) {}

  Log& log() const { return log_; }

  /// See findReference.
  std::optional<fs::path> find(const fs::path& folder, std::string_view written, const Location& where);

  /// A texture that is missing or unreadable gives null and a warning that names it.
  std::shared_ptr<const Image> texture(const fs::path& folder, std::string_view written, const Location& where);

 private:
  Log& log_;
  std::map<fs::path, std::shared_ptr<const Image>> textures_;
};

}  // namespace headlight
