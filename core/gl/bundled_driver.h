#pragma once

// The archive and the wheel bring Mesa's software driver. It is one of libglvnd's vendors, beside the host's.
namespace headlight::gl {

constexpr bool hasBundledDriver = HEADLIGHT_BUNDLE;

/// Tells libglvnd which vendors to load. Call it before any thread starts.
void listVendors(bool withHosts);

/// Whether the bundled driver handed out this string. EGL has no way to ask which vendor a device is from.
bool isFromBundledDriver(const char* text);

}  // namespace headlight::gl
