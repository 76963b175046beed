#pragma once

#include "core/jobs/request.h"

namespace headlight {

/// Writes a job's frames as bare arrays, for the colour and each AOV, for a program that wants no pictures.
/// It does nothing for a request with no `arrays`. Throws InputError or MachineError.
class ArrayFile {
 public:
  ArrayFile(const Request& request, const ShotList& shots, ivec2 size, Files& files);

  void add(size_t frame, const Image& picture);
  void add(size_t frame, const AovImage& image);

  const std::vector<ArrayLayout>& layouts() const { return layouts_; }

 private:
  void write(std::string_view pass, size_t frame, std::span<const std::byte> bytes);
  [[noreturn]] void fail() const;

  fs::path path_;
  Descriptor file_;
  std::vector<ArrayLayout> layouts_;
};

}  // namespace headlight
