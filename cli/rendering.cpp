#include "cli/rendering.h"

#include <nlohmann/json.hpp>

#include "cli/picture_flags.h"
#include "core/base/parallel.h"
#include "core/base/strings.h"
#include "core/formats/formats.h"

namespace headlight::cli {

Still stillOf(const Arguments& arguments) {
  return {sceneRequest(arguments.operands[0], arguments), arguments.number("--time", -1e9, 1e9).value_or(0)};
}

gl::DeviceChoice deviceChoice(const Arguments& arguments) {
  if (const auto flag = arguments.text("--device")) return gl::DeviceChoice::parse(*flag, "--device");
  const char* variable = std::getenv("HEADLIGHT_DEVICE");
  if (variable == nullptr || *variable == '\0') return {};
  return gl::DeviceChoice::parse(variable, "HEADLIGHT_DEVICE");
}

Studio& studioFor(const gl::DeviceChoice& device, int processes) {
  // Mesa would start a thread for each core of the host, whatever a container's quota or the other processes.
  const int share = usableCores() / processes;
  setenv("LP_NUM_THREADS", std::to_string(share > 1 ? share : 0).c_str(), 0);
  static Studio studio(device);
  return studio;
}

std::vector<FlagGroup> renderingFlags(std::vector<Flag> own) {
  own.push_back(deviceFlag);
  return {{"Output", std::move(own)}, pictureFlags(), reportingFlags()};
}

fs::path outputPath(const Arguments& arguments, std::string_view ending) {
  const std::string output =
      arguments.text("--output").value_or(nameWithoutEnding(arguments.operands[0]).append(ending));
  if (output.empty() && arguments.has("--output"))
    throw InputError({"--output"}, "the name is empty; give a path");
  if (output == "-" && arguments.has("--json"))
    throw InputError("--json and '-o -' both need standard output; drop one");
  if (output == "-" && isatty(STDOUT_FILENO) != 0)
    throw InputError("'-o -' would write a PNG to the terminal; redirect or pipe it");
  return output;
}

void reportJob(const JobResult& result, const Arguments& arguments, const fs::path& output,
               Console& console) {
  const bool isSilent = console.isQuiet() || output == "-";
  console.result(
      {{"input", arguments.operands[0]},
       {"output", output.string()},
       {"outputs", result.outputs},
       {"width", result.size.x},
       {"height", result.size.y},
       {"frames", result.frames}},
      isSilent ? "" : (result.frames == 1 ? joined(result.outputs, "\n") : output.string()) + '\n');
}

}  // namespace headlight::cli
