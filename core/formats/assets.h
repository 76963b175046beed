#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>

#include "core/mesh/prepare.h"

namespace headlight {

namespace fs = std::filesystem;

/// Finds and loads the files that a scene or a model names, each once.
class Assets {
 public:
  explicit Assets(Log& log) : log_(log) {}

  Log& log() const { return log_; }

  /// See findReference.
  std::optional<fs::path> find(const fs::path& folder, std::string_view written, const Location& where);

  /// A texture that is missing or unreadable gives null and a warning that names it.
  std::shared_ptr<const Image> texture(const fs::path& folder, std::string_view written,
                                       const Location& where);

  /// These give a prepared model. Throws InputError.
  std::shared_ptr<const Model> model(const fs::path& path, const PrepareOptions& options);
  std::shared_ptr<const Model> shape(const std::string& name, int detail, const PrepareOptions& options);

 private:
  /// A file's or a shape's name, the shape's detail, and how it is prepared.
  using ModelKey = std::tuple<std::string, int, PrepareOptions>;

  std::shared_ptr<const Model> prepared(const ModelKey& key, const std::function<Model()>& load);

  std::map<ModelKey, std::shared_ptr<const Model>> models_;
  Log& log_;
  std::map<fs::path, std::shared_ptr<const Image>> textures_;
};

}  // namespace headlight
