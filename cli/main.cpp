#include <fcntl.h>

#include <algorithm>
#include <csignal>

#include "cli/console.h"
#include "cli/describe/describe.h"
#include "cli/help.h"
#include "cli/memory.h"
#include "cli/parse.h"
#include "core/base/system/environment_variables.h"
#include "core/base/system/input_file.h"
#include "core/base/text/strings.h"
#include "core/formats/assimp/assimp.h"

namespace headlight::cli {
namespace {

Exit dispatch(const std::vector<std::string>& words, Console& console) {
  if (words.empty()) {
    for (const std::string& line : split(trimmed(programHelp()), '\n')) console.say(line);
    return Exit::BadInput;
  }
  const std::string& first = words[0];
  if (first == "--version") {
    Console::print("headlight " HEADLIGHT_VERSION "\n");
    return Exit::Done;
  }
  if (first == describeFlag && words.size() == 2) {
    writeDescriptions(words[1]);
    return Exit::Done;
  }
  if (first == tablesFlag && words.size() == 2) {
    Console::print(withCurrentTables(InputFile(words[1]).bytes()));
    return Exit::Done;
  }
  if (first == "--help" || first == "-h" || first == "help") {
    Console::print(words.size() > 1 ? commandHelp(commandNamed(words[1])) : programHelp());
    return Exit::Done;
  }
  // A script that asked for JSON gets it for a mistake in the other arguments too.
  if (std::find(words.begin(), words.end(), "--json") != words.end())
    console.configure({.flags = {{"--json", {}}}});
  const Command& command = commandNamed(first);
  const Arguments arguments = parseArguments(command, {words.begin() + 1, words.end()});
  if (arguments.has("--help")) {
    Console::print(commandHelp(command));
    return Exit::Done;
  }
  console.configure(arguments);
  return command.run(arguments, console);
}

Exit run(const std::vector<std::string>& words) {
  Console console;
  return console.reportingErrors([&] { return dispatch(words, console); });
}

/// A closed stream's number would go to the next file that is opened. In its place comes one that fails as it
/// would.
void fillClosedStreams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

}  // namespace
}  // namespace headlight::cli

int main(int argc, char** argv) {
  if (argc == 4 && argv[1] == headlight::assimpChildFlag) return headlight::runAssimpChild(argv[2], argv[3]);
  // A closed pipe or a file size limit is then a failed write, which gets its message.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  headlight::cli::fillClosedStreams();
  // Nothing shows a local time. Without a zone, libzip has the system look one up for each entry of an
  // archive.
  headlight::setOwnVariable("TZ", "UTC0");
  headlight::cli::tuneMemory();
  // Nothing is buffered, and the system frees a driver's memory far sooner than its destructors do.
  std::_Exit(static_cast<int>(headlight::cli::run({argv + 1, argv + argc})));
}
