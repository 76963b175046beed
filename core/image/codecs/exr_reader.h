#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/base/error.h"
#include "core/base/math.h"

namespace headlight {

/// Reads the channels of any part of an EXR as floats. It throws InputError.
class ExrReader {
 public:
  struct Part {
    int index = 0;
    ivec2 size{0};
    std::vector<std::string> channels;
    /// Only the R, G, B and A of the file's first part are read, as half floats. This is set for subsampled
    /// channels and for B44 and DWA compression, which OpenEXR 3.1's C interface for full floats lacks.
    bool asHalves = false;

    bool has(std::string_view channel) const { return std::ranges::count(channels, channel) > 0; }
  };
  using Visit = std::function<void(ivec2 at, std::span<const float> values)>;

  /// The bytes must outlive the reader.
  ExrReader(std::string_view bytes, Location where);
  ~ExrReader();

  int partCount() const;
  Part part(int index) const;
  /// Visits each pixel with the values of the named channels, or with all of RGBA if the part is read as
  /// halves. A named channel that the part lacks is 1.
  void forEachPixel(const Part& part, const std::vector<std::string>& names, const Visit& visit) const;

 private:
  struct File;

  std::unique_ptr<File> file_;
};

}  // namespace headlight
