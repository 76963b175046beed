#include <nlohmann/json.hpp>

#include "cli/rendering.h"
#include "core/base/parallel.h"
#include "core/base/system/child_process.h"
#include "core/base/text/strings.h"
#include "core/formats/converters/converter.h"
#include "core/jobs/self_test.h"

namespace headlight::cli {
namespace {

class Findings {
 public:
  void add(const std::string& label, const std::string& value) {
    lines.push_back(fmt::format("{:13}{}", label, value));
  }

  Json json{{"version", HEADLIGHT_VERSION}, {"cores", usableCores()}, {"devices", Json::array()}};
  std::vector<std::string> lines;
};

void listDevices(Findings& findings) {
  for (const auto& [driver, problem] : gl::probeDevices()) {
    const std::string kind = driver.isSoftware ? "software" : "GPU";
    findings.add(fmt::format("device {}", driver.device),
                 problem.empty() ? fmt::format("{} ({}), OpenGL {}", driver.renderer, kind, driver.version)
                                 : "not usable: " + problem);
    findings.json["devices"].push_back({{"index", driver.device},
                                        {"usable", problem.empty()},
                                        {"problem", problem},
                                        {"software", driver.isSoftware},
                                        {"bundled", driver.isBundled},
                                        {"vendor", driver.vendor},
                                        {"renderer", driver.renderer},
                                        {"version", driver.version}});
  }
}

void listConverters(Findings& findings) {
  for (const Converter& converter : converters()) {
    const std::optional<fs::path> python = findInterpreter(converter);
    findings.add(std::string(converter.name),
                 python ? fmt::format("{}, through {} in {}", converter.reads,
                                      split(converter.packages, ' ')[0], python->string())
                        : howToInstall(converter));
    findings.json["converters"][std::string(converter.name)] = {
        {"reads", converter.reads},
        {"packages", split(converter.packages, ' ')},
        {"python", python ? Json(python->string()) : Json()}};
  }
}

Exit runDoctor(const Arguments& arguments, Console& console) {
  gl::prepareDrivers(deviceChoice(arguments), usableCores(), true);
  Engine engine(deviceChoice(arguments));
  Findings findings;
  findings.add("headlight", HEADLIGHT_VERSION);
  findings.add("cores", std::to_string(usableCores()));
  const std::optional<fs::path> ffmpeg = findProgram("ffmpeg");
  findings.add("ffmpeg", ffmpeg ? ffmpeg->string()
                                : "not found; only .mp4 and .webm need it ('apt-get install ffmpeg')");
  findings.json["ffmpeg"] = ffmpeg ? Json(ffmpeg->string()) : Json();
  listConverters(findings);
  std::string problem;
  try {
    listDevices(findings);
    const gl::DriverInfo& driver = engine.driver();
    findings.add("in use", fmt::format("device {}, with the {} driver", driver.device,
                                       driver.isBundled ? "bundled" : "system's"));
    findings.json["bundled"] = driver.isBundled;
    findings.json["device"] = driver.device;
    findings.json["renderer"] = driver.renderer;
    runSelfTest(engine);
  } catch (const MachineError& error) {
    problem = error.what();
  }
  findings.add("test render", problem.empty() ? "ok" : "failed: " + problem);
  findings.json["ok"] = problem.empty();
  if (!problem.empty()) findings.json["error"] = problem;
  console.result(findings.json, findings.lines);
  return problem.empty() ? Exit::Done : Exit::MachineFault;
}

}  // namespace

Command doctorCommand() {
  return {.name = "doctor",
          .summary = "Check this machine: devices, driver, a test render",
          .groups = {{"Device", {deviceFlag}}, reportingFlags()},
          .examples = {"headlight doctor", "headlight doctor --device cpu --json"},
          .run = runDoctor};
}

}  // namespace headlight::cli
