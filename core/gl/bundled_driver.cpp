#include "core/gl/bundled_driver.h"

#include <dlfcn.h>
#include <fcntl.h>

#include <filesystem>
#include <set>

#include "core/base/system/environment_variables.h"
#include "core/base/text/strings.h"

namespace headlight::gl {
namespace {

namespace fs = std::filesystem;

constexpr const char* vendorFilesVariable = "__EGL_VENDOR_LIBRARY_FILENAMES";

/// Returns the vendor files that the host's own libglvnd would read, in its order.
std::vector<std::string> hostVendorFiles() {
  if (const char* files = std::getenv(vendorFilesVariable)) return split(files, ':');
  const char* folders = std::getenv("__EGL_VENDOR_LIBRARY_DIRS");
  std::vector<std::string> files;
  for (const std::string& folder :
       split(folders != nullptr ? folders : "/etc/glvnd/egl_vendor.d:/usr/share/glvnd/egl_vendor.d", ':')) {
    std::set<std::string> sorted;
    std::error_code error;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
      if (entry.path().extension() == ".json") sorted.insert(entry.path().string());
    }
    files.insert(files.end(), sorted.begin(), sorted.end());
  }
  return files;
}

/// The list is split at colons, so a path with one is given as a descriptor, which stays open.
std::string bundledVendorFile() {
  std::error_code error;
  std::string path =
      (fs::read_symlink("/proc/self/exe", error).parent_path() / "../lib/headlight/egl_vendor.json").string();
  if (path.find(':') == std::string::npos) return path;
  return fmt::format("/proc/self/fd/{}", open(path.c_str(), O_RDONLY | O_CLOEXEC));
}

}  // namespace

void listVendors(bool withHosts) {
  std::vector<std::string> files = {bundledVendorFile()};
  std::error_code error;
  const bool hasDrmDevices = fs::exists("/dev/dri", error);
  for (const std::string& file : withHosts ? hostVendorFiles() : std::vector<std::string>()) {
    // Mesa reaches a GPU only through DRM devices, and is slow to load.
    if (hasDrmDevices || !file.ends_with("_mesa.json")) files.push_back(file);
  }
  setOwnVariable(vendorFilesVariable, joined(files, ":"));
}

bool isFromBundledDriver(const char* text) {
  Dl_info library{};
  return dladdr(text, &library) != 0 &&
         fs::path(library.dli_fname).filename().string().find("-headlight.so") != std::string::npos;
}

}  // namespace headlight::gl
