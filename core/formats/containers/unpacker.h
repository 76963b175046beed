#pragma once

#include <deque>

#include "core/base/system/files.h"
#include "core/formats/containers/archive.h"

namespace headlight {

/// A file, out of whatever held it.
struct UnpackedFile {
  /// It may lead into an archive.
  fs::path path;
  std::shared_ptr<const InputFile> file;
};

/// Finds and opens files, whether they lie on the disk or in an archive that a model came from.
class Unpacker {
 public:
  Unpacker(Files& files, Log& log) : files_(files), log_(log) {}

  /// Takes a model out of gzip and ZIP. The path may go on into an archive, to pick one of several. Throws
  /// InputError.
  UnpackedFile openModel(const fs::path& path);

  /// See ReferenceFinder. What a file in an archive names is looked for in that archive, and those round it.
  std::optional<fs::path> find(const fs::path& folder, std::string_view written, const Location& where,
                               NamedBy namedBy);
  /// A file that was found. Throws InputError.
  std::shared_ptr<const InputFile> open(const fs::path& path, size_t largest = limits::fileBytes) const;

 private:
  Archive& mount(const UnpackedFile& packed);
  fs::path pickModel(Archive& archive, fs::path& rest) const;

  Files& files_;
  Log& log_;
  /// One that lies in another comes after it.
  std::deque<Archive> archives_;
};

/// "a.zip/in/it.obj" as the file on the disk and the path in it. The second is empty for any other path.
std::pair<fs::path, fs::path> splitAtArchive(const fs::path& path);

}  // namespace headlight
