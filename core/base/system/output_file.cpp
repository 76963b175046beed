#include "core/base/system/output_file.h"

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <sys/vfs.h>

#include <csignal>
#include <random>

#include "core/base/error.h"
#include "core/base/held_signals.h"

namespace headlight {
namespace {

constexpr mode_t everyoneMayWrite = 0666;  // The umask narrows it.

fs::path temporaryBeside(const fs::path& path) {
  thread_local std::random_device random;  // Making one is slow in a virtual machine.
  return path.parent_path() / fmt::format(".headlight-{:08x}{:08x}.tmp", random(), random());
}

[[noreturn]] void failToWrite(const fs::path& path, int code) {
  const bool full = code == ENOSPC || code == EDQUOT || code == EFBIG;
  throw MachineError("cannot write {}: {}; {}", path == "-" ? "standard output" : path.string(),
                     systemMessage(code), full ? "free some space" : "choose another place");
}

}  // namespace

OutputFile::OutputFile(const fs::path& path) : path_(path) {
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (path != "-" && fs::is_directory(status)) fail(EISDIR);
  isStream_ = path == "-" || (fs::exists(status) && !fs::is_regular_file(status));
  if (isStream_) {
    file_ = Descriptor(path == "-" ? dup(STDOUT_FILENO) : open(path.c_str(), O_WRONLY | O_CLOEXEC));
    if (!file_) fail(errno);
    return;
  }
  if (fs::exists(status) && fs::is_symlink(path, error)) path_ = fs::canonical(path);
  const fs::path folder = path_.has_parent_path() ? path_.parent_path() : ".";
  fs::create_directories(folder, error);
  if (error) fail(error.value());

  file_ = Descriptor(open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, everyoneMayWrite));
  if (file_) return;
  // Some file systems (NFS) have no unnamed files: make one, drop its name, and copy it at the end.
  canLink_ = false;
  const HeldSignals held;
  const fs::path name = temporaryBeside(path_);
  file_ = Descriptor(open(name.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, everyoneMayWrite));
  if (!file_) fail(errno);
  unlink(name.c_str());
}

OutputFile::~OutputFile() {
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::write(std::string_view bytes) {
  if (!writeAll(file_.get(), bytes)) fail(errno);
}

void OutputFile::overwrite(off_t offset, std::string_view bytes) {
  if (pwrite(file_.get(), bytes.data(), bytes.size(), offset) != static_cast<ssize_t>(bytes.size()))
    fail(errno);
}

void OutputFile::commit() {
  if (isStream_) return;
  const HeldSignals held;
  if (canLink_) publishUnnamed();
  if (!canLink_) publishCopy();
  if (!temporary_.empty() && rename(temporary_.c_str(), path_.c_str()) != 0) fail(errno);
  temporary_.clear();
}

void OutputFile::takeOverMode(const Descriptor& file) const {
  struct stat earlier {};
  if (stat(path_.c_str(), &earlier) != 0) return;
  // Only root may give a file away, and some file systems have no modes.
  if (fchown(file.get(), earlier.st_uid, earlier.st_gid) != 0)
    std::ignore = fchown(file.get(), geteuid(), earlier.st_gid);
  fchmod(file.get(), earlier.st_mode & ACCESSPERMS);
}

void OutputFile::publishUnnamed() {
  const std::string self = fmt::format("/proc/self/fd/{}", file_.get());
  if (linkat(AT_FDCWD, self.c_str(), AT_FDCWD, path_.c_str(), AT_SYMLINK_FOLLOW) == 0) return;
  // A link cannot replace an earlier file; a rename can.
  takeOverMode(file_);
  temporary_ = temporaryBeside(path_);
  canLink_ = linkat(AT_FDCWD, self.c_str(), AT_FDCWD, temporary_.c_str(), AT_SYMLINK_FOLLOW) == 0;
}

void OutputFile::publishCopy() {
  temporary_ = temporaryBeside(path_);
  const Descriptor copy(open(temporary_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, everyoneMayWrite));
  if (!copy) fail(errno);
  takeOverMode(copy);
  off_t offset = 0;
  for (ssize_t sent = 1; sent != 0;) {
    sent = sendfile(copy.get(), file_.get(), &offset, size_t{1} << 30);
    if (sent < 0 && errno != EINTR) fail(errno);
  }
  // A network file system may report a full disk only now.
  if (fsync(copy.get()) != 0 && errno != EINVAL) fail(errno);
}

void OutputFile::fail(int code) const {
  failToWrite(path_, code);
}

void writeFile(const fs::path& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

void removeFile(const fs::path& path) {
  // Another worker may have put a folder in a link's place.
  if (unlink(path.c_str()) != 0 && errno != ENOENT && errno != EISDIR) failToWrite(path, errno);
}

void refuseUnwritable(const fs::path& path) {
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (path == "-" || fs::is_other(status)) return;
  if (fs::is_directory(status)) failToWrite(path, EISDIR);
  if (error && error.value() != ENOENT) failToWrite(path, error.value());
  const bool isLink = fs::exists(status) && fs::is_symlink(path, error);
  fs::path folder = (isLink ? fs::canonical(path, error) : path).parent_path();
  if (isLink && error) return;  // A file in memory has no folder.
  while (folder.has_relative_path() && !fs::exists(fs::symlink_status(folder, error)))
    folder = folder.parent_path();
  folder /= ".";
  struct statfs system {};
  if (faccessat(AT_FDCWD, folder.c_str(), W_OK | X_OK, AT_EACCESS) != 0 ||
      statfs(folder.c_str(), &system) != 0)
    failToWrite(path, errno);
  // faccessat lets root write to /proc and /sys, where no file can be made.
  if (system.f_type == PROC_SUPER_MAGIC || system.f_type == SYSFS_MAGIC) failToWrite(path, EACCES);
}

}  // namespace headlight
