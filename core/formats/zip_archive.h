#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "core/base/error.h"

struct zip;

namespace headlight {

/// A ZIP file in memory, read through libzip. `bytes` must outlive it.
class ZipArchive {
 public:
  ZipArchive(std::string_view bytes, Location where);

  /// An entry's content, or nothing if there is none of that name in any letter case.
  std::optional<std::string> read(const std::string& name) const;

 private:
  [[noreturn]] void refuse(std::string_view cause) const;

  size_t size_;
  Location where_;
  std::unique_ptr<zip, void (*)(zip*)> archive_{nullptr, nullptr};
};

}  // namespace headlight
