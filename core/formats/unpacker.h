#pragma once

#include "core/base/system/files.h"
#include "core/formats/containers/archive.h"

namespace headlight {

/// A file, out of whatever held it.
struct UnpackedFile {
  /// The path may lead into an archive.
  fs::path path;
  std::shared_ptr<const InputFile> file;
};

/// The archive that a job opened last. The models of one archive are then drawn without listing it for each.
using KeptArchive = std::shared_ptr<Archive>;

/// Finds and opens files, whether they lie on the disk or in an archive that a model came from.
class Unpacker {
 public:
  Unpacker(Files& files, Log& log, KeptArchive* kept) : files_(files), log_(log), kept_(kept) {}

  Files& files() const { return files_; }
  Log& log() const { return log_; }

  /// Takes a model out of gzip and ZIP. The path may go on into an archive, to pick one of several. Throws
  /// InputError.
  UnpackedFile openModel(const fs::path& path);

  /// See ReferenceFinder. What a file in an archive names is looked for in that archive, and those round it.
  std::optional<fs::path> find(const fs::path& folder, std::string_view written, const Location& where,
                               NamedBy namedBy = NamedBy::Input);
  /// Opens a file that was found. Throws InputError.
  std::shared_ptr<const InputFile> open(const fs::path& path, size_t largest = limits::fileBytes) const;

 private:
  Archive& mount(const UnpackedFile& packed);
  fs::path pickModel(Archive& archive, fs::path& rest) const;

  Files& files_;
  Log& log_;
  /// This is null if no archive is kept between jobs.
  KeptArchive* kept_;
  /// An archive that lies in another comes after it.
  std::vector<std::shared_ptr<Archive>> archives_;
};

/// The models in an archive, by their endings; failing those, the archives in it, or else its only file. Of a
/// USDZ package, that is the first layer alone.
std::vector<fs::path> modelsIn(const Archive& archive);

/// "a.zip/in/it.obj" as the file on the disk and the path in it. The second is empty for any other path.
std::pair<fs::path, fs::path> splitAtArchive(const fs::path& path);

}  // namespace headlight
