#include "core/gl/device.h"

#include <dlfcn.h>
#include <epoxy/egl.h>
#include <epoxy/gl.h>
#include <fcntl.h>

#include <algorithm>
#include <array>

#include "core/base/error.h"
#include "core/base/system/descriptor.h"
#include "core/base/system/environment_variables.h"
#include "core/base/text/strings.h"
#include "core/gl/bundled_driver.h"
#include "core/gl/visible_gpus.h"

namespace headlight::gl {
namespace {

constexpr const char* cureForNoDriver =
    hasBundledDriver
        ? "unpack the archive or install the wheel again, and unset any MESA_ variable"
        : "install Mesa's software driver: 'apt-get install libegl1 libegl-mesa0 libopengl0 libgl1-mesa-dri' "
          "on "
          "Debian and "
          "Ubuntu, 'dnf install mesa-libEGL libglvnd-opengl mesa-dri-drivers' on Fedora";

/// Drivers print to standard error as they start, also when all is well.
class MutedStandardError {
 public:
  MutedStandardError() {
    const Descriptor null(open("/dev/null", O_WRONLY | O_CLOEXEC));
    if (saved_ && null) dup2(null.get(), STDERR_FILENO);
  }
  MutedStandardError(const MutedStandardError&) = delete;
  MutedStandardError& operator=(const MutedStandardError&) = delete;
  ~MutedStandardError() {
    if (saved_) dup2(saved_.get(), STDERR_FILENO);
  }

 private:
  Descriptor saved_{fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 3)};
};

/// libepoxy would abort the process if libEGL or libOpenGL were missing.
void requireLibraries() {
  const auto loads = [](const char* name) { return dlopen(name, RTLD_LAZY | RTLD_LOCAL) != nullptr; };
  if (!loads("libEGL.so.1")) throw MachineError("libEGL.so.1 is missing; {}", cureForNoDriver);
  if (!loads("libOpenGL.so.0") && !loads("libGL.so.1"))
    throw MachineError("libOpenGL.so.0 is missing; {}", cureForNoDriver);
}

struct Candidate {
  EGLenum platform;
  void* device;
  bool isSoftware;
  bool isBundled = false;

  bool isGpu() const { return !isSoftware && device != nullptr; }
};

std::vector<Candidate> candidates() {
  requireLibraries();
  const auto has = [](const char* extension) { return epoxy_has_egl_extension(EGL_NO_DISPLAY, extension); };
  std::vector<Candidate> found;
  if (!has("EGL_EXT_platform_base")) return found;
  if (has("EGL_EXT_device_base") || (has("EGL_EXT_device_enumeration") && has("EGL_EXT_device_query"))) {
    std::array<EGLDeviceEXT, 64> devices{};
    EGLint count = 0;
    eglQueryDevicesEXT(devices.size(), devices.data(), &count);
    std::for_each_n(devices.begin(), count, [&](EGLDeviceEXT device) {
      const char* extensions = eglQueryDeviceStringEXT(device, EGL_EXTENSIONS);
      const Candidate candidate{EGL_PLATFORM_DEVICE_EXT, device,
                                epoxy_extension_in_string(extensions, "EGL_MESA_device_software"),
                                hasBundledDriver && isFromBundledDriver(extensions)};
      // A bundle takes the GPUs from the host, and software from itself.
      if (!hasBundledDriver || candidate.isSoftware == candidate.isBundled) found.push_back(candidate);
    });
    std::stable_partition(found.begin(), found.end(), [](const Candidate& c) { return !c.isSoftware; });
  }
  if (!hasBundledDriver && has("EGL_MESA_platform_surfaceless"))
    found.push_back({EGL_PLATFORM_SURFACELESS_MESA, nullptr, false});
  return found;
}

/// Returns null if the display cannot give an OpenGL 3.3 core context.
EGLContext makeCurrentContext(EGLDisplay display) {
  constexpr std::array<EGLint, 5> wanted = {EGL_SURFACE_TYPE, 0, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
                                            EGL_NONE};
  constexpr std::array<EGLint, 7> version = {EGL_CONTEXT_MAJOR_VERSION,
                                             3,
                                             EGL_CONTEXT_MINOR_VERSION,
                                             3,
                                             EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                             EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                             EGL_NONE};
  EGLConfig config = EGL_NO_CONFIG_KHR;
  EGLint count = 0;
  if (eglBindAPI(EGL_OPENGL_API) == EGL_FALSE) return nullptr;
  eglChooseConfig(display, wanted.data(), &config, 1, &count);
  EGLContext context = eglCreateContext(display, config, EGL_NO_CONTEXT, version.data());
  if (context == nullptr || eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context) == EGL_TRUE)
    return context;
  eglDestroyContext(display, context);
  return nullptr;
}

void release(EGLDisplay display, EGLContext context) {
  eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  eglDestroyContext(display, context);
}

struct Attempt {
  EGLDisplay display = nullptr;
  EGLContext context = nullptr;
  DeviceReport report;
};

Attempt tryDevice(const Candidate& candidate, int index) {
  Attempt attempt{.display = eglGetPlatformDisplayEXT(candidate.platform, candidate.device, nullptr)};
  DriverInfo& driver = attempt.report.driver = {
      .device = index, .isSoftware = candidate.isSoftware, .isBundled = candidate.isBundled};
  if (attempt.display == EGL_NO_DISPLAY || eglInitialize(attempt.display, nullptr, nullptr) == EGL_FALSE) {
    attempt.report.problem = "its driver does not start";
    return attempt;
  }
  attempt.context = makeCurrentContext(attempt.display);
  if (attempt.context == nullptr) {
    attempt.report.problem = "it does not offer OpenGL 3.3 without a window";
    return attempt;
  }
  const auto text = [](GLenum name) { return reinterpret_cast<const char*>(glGetString(name)); };
  driver.vendor = text(GL_VENDOR);
  driver.renderer = text(GL_RENDERER);
  driver.version = text(GL_VERSION);
  // Under WSL, Mesa's software device draws on the GPU through Direct3D.
  driver.isSoftware = (driver.isSoftware && !driver.renderer.starts_with("D3D12")) ||
                      driver.renderer.starts_with("llvmpipe") || driver.renderer.starts_with("softpipe");
  // The host's Mesa gives a virtual GPU, such as virtio's, its own software driver.
  if (hasBundledDriver && driver.isSoftware && !candidate.isBundled) {
    release(attempt.display, std::exchange(attempt.context, nullptr));
    attempt.report.problem = "it is the system's software driver, and the bundled one takes its place";
  }
  return attempt;
}

/// Tries a device, and leaves nothing running on it.
DeviceReport probe(const Candidate& candidate, size_t index) {
  const Attempt attempt = tryDevice(candidate, static_cast<int>(index));
  if (attempt.context != nullptr) release(attempt.display, attempt.context);
  if (attempt.context != nullptr && candidate.isGpu()) eglTerminate(attempt.display);
  return attempt.report;
}

CudaIdentity cudaIdentityOf(EGLDeviceEXT device) {
  const auto has = [&](const char* name) {
    return epoxy_extension_in_string(eglQueryDeviceStringEXT(device, EGL_EXTENSIONS), name);
  };
  CudaIdentity identity;
  EGLAttrib ordinal = 0;
  if (has("EGL_NV_device_cuda") && eglQueryDeviceAttribEXT(device, EGL_CUDA_DEVICE_NV, &ordinal) == EGL_TRUE)
    identity.ordinal = static_cast<int>(ordinal);
  if (!has("EGL_EXT_device_persistent_id")) return identity;
  // libepoxy does not know this extension yet.
  constexpr EGLint deviceUuid = 0x335C;
  const auto queryBinary = reinterpret_cast<EGLBoolean (*)(EGLDeviceEXT, EGLint, EGLint, void*, EGLint*)>(
      eglGetProcAddress("eglQueryDeviceBinaryEXT"));
  std::array<uint8_t, 16> uuid{};
  EGLint size = 0;
  if (queryBinary == nullptr || queryBinary(device, deviceUuid, uuid.size(), uuid.data(), &size) == EGL_FALSE)
    return identity;
  for (const uint8_t byte : uuid) identity.uuid += fmt::format("{:02x}", byte);
  return identity;
}

const char* cudaVisibleDevices() {
  return std::getenv("CUDA_VISIBLE_DEVICES");
}

/// The GPUs that this process was given. They are the first of `devices`.
std::vector<size_t> allowedGpus(const std::vector<Candidate>& devices) {
  std::vector<size_t> all;
  while (all.size() < devices.size() && devices[all.size()].isGpu()) all.push_back(all.size());
  if (cudaVisibleDevices() == nullptr) return all;
  std::vector<CudaIdentity> identities(all.size());
  for (const size_t i : all) identities[i] = cudaIdentityOf(devices[i].device);
  // Where no driver gives CUDA's numbers, the GPUs that work are counted.
  if (std::none_of(identities.begin(), identities.end(),
                   [](const CudaIdentity& gpu) { return gpu.ordinal; })) {
    int working = 0;
    for (const size_t i : all) {
      if (probe(devices[i], i).problem.empty()) identities[i].ordinal = working++;
    }
  }
  return visibleGpus(identities, cudaVisibleDevices());
}

/// The devices to try, the best first.
std::vector<size_t> orderFor(const DeviceChoice& choice, const std::vector<Candidate>& devices) {
  if (choice.index)
    return devices.empty() ? std::vector<size_t>() : std::vector{static_cast<size_t>(*choice.index)};
  std::vector<size_t> order = choice.softwareOnly ? std::vector<size_t>() : allowedGpus(devices);
  if (choice.turn > 0 && order.size() > 1) {
    std::erase_if(order, [&](size_t i) { return !probe(devices[i], i).problem.empty(); });
    if (!order.empty())
      std::rotate(order.begin(), order.begin() + static_cast<ptrdiff_t>(choice.turn % order.size()),
                  order.end());
  }
  for (size_t i = 0; i < devices.size(); ++i) {
    if (!devices[i].isGpu()) order.push_back(i);
  }
  return order;
}

}  // namespace

DeviceChoice DeviceChoice::parse(const std::string& text, const std::string& source) {
  if (text == "auto" || text == "cpu") return {.softwareOnly = text == "cpu"};
  const std::optional<long long> index = parseInteger(text);
  if (!index || *index < 0 || *index > INT32_MAX) {
    throw InputError({source}, "{} is not a device; use auto, cpu, or a number from 'headlight doctor'",
                     quote(text));
  }
  return {.index = static_cast<int>(*index)};
}

void prepareDrivers(const DeviceChoice& choice, int softwareThreads, bool listsAll) {
  if (hasBundledDriver) {
    listVendors(listsAll || !choice.softwareOnly);
    // The bundled Mesa has only llvmpipe, whatever the user set for the host's.
    setOwnVariable("GALLIUM_DRIVER", "llvmpipe");
  }
  // Left to itself, Mesa's software device tries Direct3D first.
  if (choice.softwareOnly && environmentValue("GALLIUM_DRIVER") != "softpipe")
    setOwnVariable("GALLIUM_DRIVER", "llvmpipe");
  if (std::getenv("LP_NUM_THREADS") == nullptr)
    setOwnVariable("LP_NUM_THREADS", std::to_string(softwareThreads > 1 ? softwareThreads : 0));
  // Otherwise llvmpipe gives each square of four pixels the mipmap level that textureLod() names for the
  // first.
  setOwnVariable("GALLIVM_PERF", "no_quad_lod," + environmentValue("GALLIVM_PERF"));
}

Context::Context(const DeviceChoice& choice) {
  const MutedStandardError muted;
  const std::vector<Candidate> devices = candidates();
  if (choice.index && !devices.empty() && static_cast<size_t>(*choice.index) >= devices.size()) {
    throw MachineError("there is no device {}; 'headlight doctor' lists those that there are", *choice.index);
  }
  std::vector<std::string> problems;
  for (const size_t i : orderFor(choice, devices)) {
    // The surfaceless platform picks a device by itself, which may be a GPU that is another job's.
    const bool mayBeGpu =
        !choice.softwareOnly && (choice.index || devices[i].isGpu() || cudaVisibleDevices() == nullptr);
    Attempt attempt = tryDevice(devices[i], static_cast<int>(i));
    if (attempt.context != nullptr && (attempt.report.driver.isSoftware || mayBeGpu)) {
      display_ = attempt.display;
      context_ = attempt.context;
      driver_ = std::move(attempt.report.driver);
      return;
    }
    if (attempt.context != nullptr) release(attempt.display, attempt.context);
    problems.push_back(
        fmt::format("device {}: {}", i, attempt.context != nullptr ? "it is a GPU" : attempt.report.problem));
  }
  throw MachineError("no OpenGL driver works ({}); {}",
                     problems.empty() ? "EGL lists no device" : joined(problems, ", "), cureForNoDriver);
}

Context::~Context() {
  release(display_, context_);
}

std::vector<DeviceReport> probeDevices() {
  const MutedStandardError muted;
  std::vector<DeviceReport> reports;
  const std::vector<Candidate> devices = candidates();
  const std::vector<size_t> allowed = allowedGpus(devices);
  for (size_t i = 0; i < devices.size(); ++i) {
    DeviceReport& report = reports.emplace_back(probe(devices[i], i));
    if (report.problem.empty() && devices[i].isGpu() && std::count(allowed.begin(), allowed.end(), i) == 0)
      report.problem = "CUDA_VISIBLE_DEVICES leaves it out";
  }
  return reports;
}

}  // namespace headlight::gl
