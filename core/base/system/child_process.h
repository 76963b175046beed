#pragma once

#include <sys/types.h>

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/base/system/descriptor.h"

namespace headlight {

/// The first executable of this name on PATH.
std::optional<std::filesystem::path> findProgram(const std::string& name);

/// Another program, run with no shell. It never outlives its owner: not after an exception, a signal or
/// SIGKILL. The thread that starts it must outlive it too.
class ChildProcess {
 public:
  /// `descriptors` become the child's 0, 1, 2 and so on. Throws MachineError.
  ChildProcess(const std::filesystem::path& program, const std::vector<std::string>& arguments,
               const std::vector<int>& descriptors);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  /// Waits for the child to end, and says in words how it did. Exit status 0 gives an empty text.
  std::string wait();
  /// Ends the child at once, and says how it ended.
  std::string kill();

 private:
  pid_t id_ = 0;
};

/// Two connected sockets, which unlike a pipe carry data both ways.
std::pair<Descriptor, Descriptor> makeChannel();

}  // namespace headlight
