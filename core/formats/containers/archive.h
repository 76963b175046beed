#pragma once

#include <memory>
#include <unordered_map>

#include "core/base/system/input_file.h"
#include "core/base/system/references.h"
#include "core/formats/containers/zip_archive.h"

namespace headlight {

/// A ZIP file as a folder: "a.zip/textures/wood.png" is a path in it. Nothing is written to the disk.
class Archive {
 public:
  Archive(std::shared_ptr<const InputFile> file, const fs::path& path);

  const fs::path& path() const { return path_; }
  /// Whether a path, which need not exist, lies in it.
  bool covers(const fs::path& path) const;
  /// Whether it was made from this file, as that is now.
  bool isOf(const InputFile& file, const fs::path& path) const;
  /// Whether it is a 3MF package, and so a model itself.
  bool is3mf() const { return is3mf_; }

  /// The paths of its files, in the archive's order.
  const std::vector<std::string_view>& files() const { return files_; }

  /// See ReferenceFinder. No name leads out of the archive.
  std::optional<fs::path> find(const fs::path& folder, std::string_view written, const Location& where,
                               Log& log);
  /// Gives null if there is no such file.
  std::shared_ptr<const InputFile> open(const fs::path& path) const;
  /// Starts the limit on unpacked bytes anew, for a new job.
  void forgetReads() { zip_.forgetReads(); }

 private:
  std::shared_ptr<const InputFile> file_;
  fs::path path_;
  ZipArchive zip_;
  std::unordered_map<std::string, size_t> entries_;
  bool is3mf_ = false;
  std::vector<std::string_view> files_;
  /// The finder is made for the first name that is not written exactly.
  std::optional<ReferenceFinder> finder_;
};

inline bool isZip(std::string_view bytes) {
  return bytes.starts_with("PK\3\4") || bytes.starts_with("PK\5\6");
}

/// Whether the name ends as an archive's does.
bool isArchiveName(const fs::path& path);

}  // namespace headlight
