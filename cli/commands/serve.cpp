#include <fcntl.h>
#include <poll.h>

#include <csignal>
#include <nlohmann/json.hpp>
#include <thread>

#include "cli/commands/serve_request.h"
#include "cli/rendering.h"
#include "core/base/limits.h"
#include "core/base/text/strings.h"

namespace headlight::cli {
namespace {

/// Standard input and output, moved to other descriptors, so that a library that prints cannot spoil an
/// answer.
class ClientStreams {
 public:
  ClientStreams() {
    const Descriptor null(open("/dev/null", O_RDWR | O_CLOEXEC));
    dup2(null.get(), STDIN_FILENO);
    dup2(null.get(), STDOUT_FILENO);
  }

  /// Returns nothing at the end of the input. A line that passes the limit is cut just after it.
  std::optional<std::string> readLine() {
    size_t end = received_.find('\n');
    while (end == std::string::npos) {
      if (received_.size() > limits::documentBytes) received_.resize(limits::documentBytes + 1);
      const size_t known = received_.size();
      if (!readSome(requests_.get(), received_))
        return received_.empty() ? std::nullopt : std::optional(std::exchange(received_, {}));
      end = received_.find('\n', known);
    }
    std::string line = received_.substr(0, end);
    received_.erase(0, end + 1);
    return line;
  }

  void write(const Json& answer) {
    if (!writeAll(answers_.get(), jsonLine(answer)))
      throw MachineError("cannot write an answer: {}; read standard output", systemMessage(errno));
  }

  /// Ends this process and its children once nobody can read an answer, also in the middle of a long job.
  void endWithClient() const {
    std::thread([answers = answers_.get()] {
      pollfd watched{answers, 0, 0};
      while (poll(&watched, 1, -1) < 0) {
      }
      kill(getpid(), SIGTERM);
    }).detach();
  }

 private:
  Descriptor requests_{fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3)};
  Descriptor answers_{fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3)};
  std::string received_;
};

void enterFolder(const std::string& folder, const Descriptor& first) {
  // An absolute folder must work even if the one that `serve` started in is gone.
  if (!folder.starts_with('/') && fchdir(first.get()) != 0)
    throw MachineError("cannot enter the folder that 'serve' started in: {}; give 'folder' a whole path",
                       systemMessage(errno));
  if (!folder.empty() && chdir(folder.c_str()) != 0)
    throw InputError({folder}, "{}; give 'folder' one that is there", systemMessage(errno));
}

Json answerTo(std::string_view line, const Descriptor& firstFolder, const std::string& confinement) {
  Json answer{{"id", nullptr}, {"exit_status", Exit::Done}};
  Console console(&answer);
  const Exit status = console.reportingErrors([&] {
    if (line.size() > limits::documentBytes)
      throw InputError({}, "the request passes the limit of {} MiB; put the scene in a file",
                       limits::documentBytes >> 20);
    const Json request = parseRequestLine(line);
    answer["id"] = request.value("id", Json());
    const Command& command = requestedCommand(request);
    Arguments arguments = requestedArguments(request, command);
    if (!confinement.empty()) arguments.flags["--confine"] = {confinement};  // `info` uses no engine.
    enterFolder(requestText(request, "folder"), firstFolder);
    console.configure(arguments);
    return command.run(arguments, console);
  });
  answer["exit_status"] = status;
  return answer;
}

Exit runServe(const Arguments& arguments, Console& /*console*/) {
  // The commands call engineFor() too, and get this same engine.
  Engine& engine = engineFor(arguments);
  engine.keepAssets();
  const Descriptor firstFolder(open(".", O_PATH | O_DIRECTORY | O_CLOEXEC));
  const std::string confinement =
      arguments.has("--confine") ? fs::canonical(*arguments.text("--confine")) : "";
  static ClientStreams client;
  client.endWithClient();
  while (const std::optional<std::string> line = client.readLine()) {
    if (trimmed(*line).empty()) continue;
    client.write(answerTo(*line, firstFolder, confinement));
    engine.endJob();
  }
  return Exit::Done;
}

}  // namespace

Command serveCommand() {
  return {
      .name = "serve",
      .summary = "Answer JSON requests on standard input, one a line, with the context and models kept warm",
      .groups = {{"Drawing", {deviceFlag, rasterizerFlag, confineFlag}}},
      .examples =
          {R"(headlight serve <<< '{"command": "render", "input": "teapot.obj", "flags": {"size": 64}}')"},
      .run = runServe};
}

}  // namespace headlight::cli
