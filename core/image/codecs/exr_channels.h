#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/base/error.h"
#include "core/base/math.h"

namespace headlight {

/// Any channels of any part of an EXR as 32-bit floats, through OpenEXR's core library. Throws InputError.
class ExrChannels {
 public:
  struct Primitive {
    int index = 0;
    ivec2 size{0};
    std::vector<std::string> channels;
    /// The core library of OpenEXR 3.1 lacks subsampled channels and some of the lossy compressions.
    bool isReadable = false;

    bool has(std::string_view channel) const { return std::ranges::count(channels, channel) > 0; }
  };
  using Visit = std::function<void(ivec2 at, std::span<const float> values)>;

  /// The bytes must outlive it.
  ExrChannels(std::string_view bytes, Location where);
  ~ExrChannels();

  int partCount() const;
  Primitive part(int index) const;
  /// Visits each pixel with the values of the named channels. One that the part lacks is 1.
  void forEachPixel(const Primitive& part, const std::vector<std::string>& names, const Visit& visit) const;

 private:
  struct File;

  std::unique_ptr<File> file_;
};

}  // namespace headlight
