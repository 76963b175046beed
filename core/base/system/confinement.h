#pragma once

#include <filesystem>

namespace headlight {

namespace fs = std::filesystem;

/// The folder that --confine keeps reading in. A default one allows everything.
class Confinement {
 public:
  Confinement() = default;
  /// Throws InputError unless it is a folder.
  explicit Confinement(const fs::path& folder);

  /// Whether a path, which need not exist, lies below the folder once ".." and links are resolved.
  bool allows(const fs::path& path) const;
  /// Whether a path is written as one below the folder, and a link there leads it out.
  bool isLedOut(const fs::path& path) const;

  /// As the user wrote it.
  const fs::path& folder() const { return written_; }

 private:
  fs::path written_;
  fs::path resolved_;
};

}  // namespace headlight
