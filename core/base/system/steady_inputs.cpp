#include "core/base/system/steady_inputs.h"

#include <sys/mman.h>
#include <unistd.h>

#include <csignal>
#include <map>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include "core/base/error.h"

namespace headlight {
namespace {

struct OpenedInput {
  std::string path;
  FileVersion version;
  bool hasFaulted = false;
};

/// The signal handler may take the lock, since a thread never reads a file's bytes while it holds that.
struct MappedInputs {
  std::mutex mutex;
  /// The mappings by their end addresses, each with its start.
  std::map<const char*, std::pair<const char*, std::shared_ptr<OpenedInput>>> live;
  /// The files that were opened, while withSteadyInputs runs.
  std::optional<std::vector<std::shared_ptr<OpenedInput>>> opened;
};

MappedInputs& mappedInputs() {
  static MappedInputs inputs;
  return inputs;
}

void fillWithZeros(int number, siginfo_t* fault, void* /*context*/) {
  MappedInputs& inputs = mappedInputs();
  char* address = static_cast<char*>(fault->si_addr);
  const std::scoped_lock lock(inputs.mutex);
  const auto mapping = inputs.live.upper_bound(address);
  if (fault->si_code > 0 && mapping != inputs.live.end() && mapping->second.first <= address) {
    mapping->second.second->hasFaulted = true;
    char* page = address - reinterpret_cast<uintptr_t>(address) % static_cast<size_t>(getpagesize());
    const auto rest = static_cast<size_t>(mapping->first - page);
    if (mmap(page, rest, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) != MAP_FAILED) return;
  }
  std::signal(number, SIG_DFL);
  std::raise(number);
}

/// A file that was replaced by another under its name is still whole.
bool hasChanged(const OpenedInput& input) {
  struct stat status {};
  return input.hasFaulted ||
         (stat(input.path.c_str(), &status) == 0 && status.st_ino == input.version.inode &&
          FileVersion::of(status) != input.version);
}

void refuseChangedInputs() {
  const std::scoped_lock lock(mappedInputs().mutex);
  const auto opened = std::exchange(mappedInputs().opened, std::nullopt);
  if (!opened) return;
  for (const std::shared_ptr<OpenedInput>& input : *opened) {
    if (hasChanged(*input))
      throw InputError({input->path}, "it changed while it was being read; run this again once it is saved");
  }
}

}  // namespace

void watchMapping(std::string_view bytes, const std::filesystem::path& path, const FileVersion& version) {
  // A driver that has started since the last file may have set a handler of its own.
  struct sigaction action {};
  action.sa_sigaction = fillWithZeros;
  action.sa_flags = SA_SIGINFO;
  sigaction(SIGBUS, &action, nullptr);
  const auto input = std::make_shared<OpenedInput>(OpenedInput{path.string(), version});
  MappedInputs& inputs = mappedInputs();
  const std::scoped_lock lock(inputs.mutex);
  inputs.live[bytes.data() + bytes.size()] = {bytes.data(), input};
  if (inputs.opened) inputs.opened->push_back(input);
}

void forgetMapping(std::string_view bytes) {
  const std::scoped_lock lock(mappedInputs().mutex);
  mappedInputs().live.erase(bytes.data() + bytes.size());
}

void withSteadyInputs(const std::function<void()>& read) {
  {
    const std::scoped_lock lock(mappedInputs().mutex);
    mappedInputs().opened.emplace();
  }
  try {
    read();
  } catch (...) {
    refuseChangedInputs();
    throw;
  }
  refuseChangedInputs();
}

}  // namespace headlight
