#pragma once

#include <memory>
#include <optional>
#include <set>
#include <string_view>
#include <vector>

#include "core/base/error.h"

struct zip;

namespace headlight {

/// A ZIP file in memory, read through libzip. `bytes` must outlive it.
class ZipArchive {
 public:
  ZipArchive(std::string_view bytes, Location where);

  /// An entry's content, or nothing if there is none of that name in any letter case.
  std::optional<std::string> read(const std::string& name) const;

  /// The entries' names, folders included, in the archive's order.
  std::vector<std::string> names() const;
  /// Throws InputError if all that was read from the archive passes limits::packedBytes.
  std::string read(size_t index) const;
  void forgetReads() {
    unpacked_.clear();
    unpackedBytes_ = 0;
  }

 private:
  [[noreturn]] void refuse(std::string_view cause) const;

  size_t size_;
  mutable std::set<size_t> unpacked_;
  mutable size_t unpackedBytes_ = 0;
  Location where_;
  std::unique_ptr<zip, void (*)(zip*)> archive_{nullptr, nullptr};
};

}  // namespace headlight
