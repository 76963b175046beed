#pragma once

#include <doctest/doctest.h>

#include <filesystem>
#include <fstream>
#include <random>

#include "core/base/math.h"
#include "core/scene/read/load.h"
#include "core/shots/shot_list.h"

namespace headlight::tests {

/// Seeded, so that a failure can be run again.
class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}

  double real(double least, double most) { return std::uniform_real_distribution(least, most)(engine_); }
  size_t below(size_t count) { return std::uniform_int_distribution<size_t>(0, count - 1)(engine_); }
  dvec3 vector(double reach) { return dvec3{real(-reach, reach), real(-reach, reach), real(-reach, reach)}; }
  dmat4 turn() { return rotation(0, real(0, 360)) * rotation(1, real(0, 360)) * rotation(2, real(0, 360)); }

  /// A few bytes changed, dropped or repeated.
  std::string damaged(std::string text) {
    for (size_t edits = 1 + below(4); edits > 0 && !text.empty(); --edits) {
      const size_t at = below(text.size());
      const size_t kind = below(3);
      if (kind == 0) text[at] = text[below(text.size())];
      if (kind == 1) text.erase(at, 1 + below(8));
      if (kind == 2) text.insert(at, text.substr(below(text.size()), 1 + below(8)));
    }
    return text;
  }

 private:
  std::mt19937 engine_;
};

/// An empty folder that is removed afterwards.
class TemporaryFolder {
 public:
  TemporaryFolder() {
    std::string pattern = std::filesystem::temp_directory_path() / "headlight-test-XXXXXX";
    path_ = mkdtemp(pattern.data());
  }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder() { std::filesystem::remove_all(path_); }

  const std::filesystem::path& path() const { return path_; }

  std::filesystem::path write(const std::string& name, std::string_view bytes = "") const {
    std::filesystem::create_directories((path_ / name).parent_path());
    std::ofstream(path_ / name, std::ios::binary) << bytes;
    return path_ / name;
  }

 private:
  std::filesystem::path path_;
};

/// A scene file's text, at time 0.
inline Frame frameOf(std::string_view yaml) {
  const TemporaryFolder folder;
  Files files;
  Log log;
  Assets assets(files, log);
  return ShotList(loadScene({folder.write("scene.yaml", yaml)}, assets), {Shot()}).frame(0);
}

}  // namespace headlight::tests
