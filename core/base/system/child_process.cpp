#include "core/base/system/child_process.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <array>
#include <atomic>
#include <csignal>
#include <cstring>

#include "core/base/error.h"
#include "core/base/system/environment_variables.h"
#include "core/base/text/strings.h"

namespace headlight {
namespace {

/// A fixed table, so that a signal handler can read it.
std::array<std::atomic<pid_t>, 1024> liveChildren;

void replaceLiveChild(pid_t from, pid_t to) {
  for (std::atomic<pid_t>& slot : liveChildren) {
    pid_t expected = from;
    if (slot.compare_exchange_strong(expected, to)) return;
  }
}

void endChildrenThenSelf(int number) {
  for (const std::atomic<pid_t>& slot : liveChildren) {
    const pid_t id = slot;
    if (id > 0 && ::kill(id, SIGKILL) == 0) waitpid(id, nullptr, 0);
  }
  std::signal(number, SIG_DFL);
  std::raise(number);
}

void watchSignals() {
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    if (std::signal(number, endChildrenThenSelf) == SIG_IGN)
      std::signal(number, SIG_IGN);  // nohup ignores it.
  }
  std::signal(SIGCHLD, SIG_DFL);  // Ignoring it would lose the exit status.
}

/// Makes the null-terminated array that execve takes.
std::vector<char*> pointersTo(const std::vector<std::string>& strings) {
  std::vector<char*> pointers(strings.size() + 1);
  for (size_t i = 0; i < strings.size(); ++i) pointers[i] = const_cast<char*>(strings[i].c_str());
  return pointers;
}

/// Runs between fork and exec, where nothing may allocate.
[[noreturn]] void becomeChild(char* const* words, char* const* variables, std::vector<int>& descriptors,
                              pid_t parent) {
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) std::signal(number, SIG_IGN);  // The parent ends it.
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  const auto count = static_cast<int>(descriptors.size());
  // The descriptors are first moved to higher numbers, so that placing one does not overwrite another.
  for (int& descriptor : descriptors) descriptor = fcntl(descriptor, F_DUPFD_CLOEXEC, count);
  for (int i = 0; i < count; ++i) dup2(descriptors[static_cast<size_t>(i)], i);
  if (getppid() == parent) execve(words[0], words, variables);
  _exit(127);
}

}  // namespace

std::optional<std::filesystem::path> findProgram(const std::string& name) {
  const char* folders = std::getenv("PATH");
  for (const std::string& folder :
       split(folders != nullptr ? folders : "/usr/local/bin:/usr/bin:/bin", ':')) {
    const std::filesystem::path path = std::filesystem::path(folder) / name;
    std::error_code error;
    if (!folder.empty() && std::filesystem::is_regular_file(path, error) && access(path.c_str(), X_OK) == 0)
      return path;
  }
  return std::nullopt;
}

ChildProcess::ChildProcess(const std::filesystem::path& program, const std::vector<std::string>& arguments,
                           const std::vector<int>& descriptors) {
  std::vector<char*> words = pointersTo(arguments);
  words.insert(words.begin(), const_cast<char*>(program.c_str()));
  const std::vector<char*> variables = pointersTo(inheritedVariables());
  std::vector<int> inherited = descriptors;
  watchSignals();
  const pid_t parent = getpid();
  id_ = fork();
  if (id_ == 0) becomeChild(words.data(), variables.data(), inherited, parent);
  if (id_ < 0)
    throw MachineError("cannot start {}: {}; free some memory", program.string(), systemMessage(errno));
  replaceLiveChild(0, id_);
}

ChildProcess::~ChildProcess() {
  kill();
}

std::string ChildProcess::wait() {
  int status = 0;
  if (id_ <= 0) return "";
  while (waitpid(id_, &status, 0) < 0 && errno == EINTR) {
  }
  replaceLiveChild(std::exchange(id_, 0), 0);
  if (WIFSIGNALED(status))
    return fmt::format("signal {} ({})", WTERMSIG(status), strsignal(WTERMSIG(status)));
  return WEXITSTATUS(status) == 0 ? "" : fmt::format("exit status {}", WEXITSTATUS(status));
}

std::string ChildProcess::kill() {
  if (id_ > 0) ::kill(id_, SIGKILL);
  return wait();
}

std::pair<Descriptor, Descriptor> makeChannel() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw MachineError("cannot talk to a child process: {}; raise the limit on open files",
                       systemMessage(errno));
  }
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

}  // namespace headlight
