#pragma once

#include <filesystem>
#include <string_view>

#include "core/base/system/descriptor.h"

namespace headlight {

namespace fs = std::filesystem;

/// A file that appears under its name whole or not at all. Until commit() it has no name, so even a killed
/// process leaves nothing behind. Missing folders are made; "-" is standard output. Throws MachineError.
class OutputFile {
 public:
  explicit OutputFile(const fs::path& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes);
  /// Fills in bytes that were written before their value was known.
  void overwrite(off_t offset, std::string_view bytes);
  void commit();

  /// A child process may write the content through this descriptor.
  int descriptor() const { return file_.get(); }

 private:
  /// The file that is replaced hands on its owner and its permissions.
  void takeOverMode(const Descriptor& file) const;
  [[noreturn]] void fail(int code) const;
  void publishUnnamed();
  void publishCopy();

  fs::path path_;
  fs::path temporary_;
  Descriptor file_;
  bool isStream_ = false;
  bool canLink_ = true;
};

void writeFile(const fs::path& path, std::string_view bytes);

/// Removes a file, or a link and not its target. Throws MachineError, unless the file is gone already.
void removeFile(const fs::path& path);

/// Throws MachineError if it is plain beforehand that no file can be made there. It makes nothing.
void refuseUnwritable(const fs::path& path);

}  // namespace headlight
