#pragma once

#include <optional>
#include <string>
#include <vector>

namespace headlight::gl {

/// Which device to draw with: by default the first that works, and GPUs come before software. Unless
/// `index` picks one, only GPUs that CUDA_VISIBLE_DEVICES names are used, if it is set.
struct DeviceChoice {
  bool softwareOnly = false;
  std::optional<int> index;
  /// Processes with turns 0, 1, 2… take the working GPUs in turn.
  size_t turn = 0;

  /// Takes "auto", "cpu" or a number. Throws InputError, which names `source`.
  static DeviceChoice parse(const std::string& text, const std::string& source);
};

struct DriverInfo {
  int device = 0;
  bool isSoftware = false;
  /// The driver came with the archive or the wheel, and is not the host's.
  bool isBundled = false;
  std::string vendor;
  std::string renderer;
  std::string version;
};

/// Sets the drivers' environment variables. Call it before any thread starts.
/// With `listsAll`, the GPUs can still be listed when the choice is software.
void prepareDrivers(const DeviceChoice& choice, int softwareThreads, bool listsAll = false);

/// An OpenGL 3.3 core context with no window, current on the thread that made it.
class Context {
 public:
  /// Throws MachineError, with the cure, if no driver works.
  explicit Context(const DeviceChoice& choice);
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;
  ~Context();

  const DriverInfo& driver() const { return driver_; }

 private:
  void* display_ = nullptr;
  void* context_ = nullptr;
  DriverInfo driver_;
};

struct DeviceReport {
  DriverInfo driver;
  /// Why the device does not work, or empty if it does.
  std::string problem;
};

/// Tries every device. Call it on a thread with no current context. Throws MachineError without EGL.
std::vector<DeviceReport> probeDevices();

}  // namespace headlight::gl
