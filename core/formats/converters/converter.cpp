#include "core/formats/converters/converter.h"

#include <fcntl.h>

#include "core/base/system/child_process.h"
#include "core/base/system/environment_variables.h"
#include "core/base/text/strings.h"

namespace headlight {
namespace {

constexpr auto allConverters = std::to_array<Converter>(
    {{"cad", "STEP and IGES", "cascadio numpy", "cascadio numpy",
      "channel glb step_files step_structure step_styles cad"},
     {"csg", "holes and cuts in 3MF", "manifold3d numpy", "manifold3d numpy", "channel csg"},
     {"usd", "USD", "usd-core numpy", "pxr numpy",
      "channel glb usd_layers usd_textures usd_materials usd_meshes usd"}});

fs::path usersEnvironment() {
  const fs::path data = environmentValue("XDG_DATA_HOME");
  return (data.is_absolute() ? data : fs::path(environmentValue("HOME")) / ".local/share") /
         "headlight/converters";
}

std::vector<fs::path> interpretersToTry() {
  const fs::path chosen = environmentValue("HEADLIGHT_PYTHON");
  if (!chosen.empty()) return {chosen.has_parent_path() ? chosen : findProgram(chosen.string()).value_or("")};
  std::error_code error;
  std::vector<fs::path> found = {fs::read_symlink("/proc/self/exe", error).parent_path() /
                                 "converters/bin/python"};
  if (usersEnvironment().is_absolute()) found.push_back(usersEnvironment() / "bin/python");
  found.push_back(findProgram("python3").value_or(""));
  return found;
}

bool hasModules(const fs::path& python, const Converter& converter) {
  if (access(python.c_str(), X_OK) != 0) return false;
  // The working folder may hold anybody's files, so nothing is imported from there.
  std::vector<std::string> arguments = {
      "-c",
      "import sys; sys.path = [p for p in sys.path if p]; import importlib.util as u; "
      "sys.exit(not all(map(u.find_spec, sys.argv[1:])))"};
  for (const std::string& module : split(converter.modules, ' ')) arguments.push_back(module);
  const Descriptor null(open("/dev/null", O_RDWR | O_CLOEXEC));
  return ChildProcess(python, arguments, {null.get(), null.get(), null.get()}).wait().empty();
}

std::string notInstalled(const Converter& converter) {
  return fmt::format("the converter for {} is not installed", converter.reads);
}

}  // namespace

std::span<const Converter> converters() {
  return allConverters;
}

const Converter& converterNamed(std::string_view name) {
  return *std::ranges::find(allConverters, name, &Converter::name);
}

const Converter* converterFor(const Format* format) {
  if (format == nullptr) return nullptr;
  if (format->read == readStep || format->read == readIges) return &converterNamed("cad");
  return format->read == readUsd ? &converterNamed("usd") : nullptr;
}

std::optional<fs::path> findInterpreter(const Converter& converter) {
  static std::mutex mutex;
  static std::map<std::string_view, std::optional<fs::path>> known;
  const std::scoped_lock lock(mutex);
  const auto [entry, isNew] = known.try_emplace(converter.name);
  if (!isNew) return entry->second;
  for (const fs::path& python : interpretersToTry()) {
    if (hasModules(python, converter)) return entry->second = python;
  }
  return std::nullopt;
}

std::string howToInstall(const Converter& converter) {
  const std::string chosen = environmentValue("HEADLIGHT_PYTHON");
  const std::string command = !chosen.empty() ? shellQuoted(chosen) + " -m pip"
                                              : fmt::format("python3 -m venv {0} && {0}/bin/pip",
                                                            shellQuoted(usersEnvironment().string()));
  return fmt::format("{}; run: {} install {}", notInstalled(converter), command, converter.packages);
}

bool asksForInstalledConverter(std::string_view message) {
  return std::any_of(allConverters.begin(), allConverters.end(), [&](const Converter& converter) {
    return message.find(notInstalled(converter)) != std::string_view::npos && findInterpreter(converter);
  });
}

}  // namespace headlight
