#include "core/formats/zip_archive.h"

#include <zip.h>

#include "core/base/limits.h"
#include "core/base/system/late_library.h"
#include "core/base/text/strings.h"

namespace headlight {
namespace {

const LateLibrary& libzip() {
  static const LateLibrary library(ZIP_LIBRARY);
  return library;
}
#define LIBZIP(function) LATE_FUNCTION(libzip(), function)

}  // namespace

ZipArchive::ZipArchive(std::string_view bytes, Location where)
    : size_(bytes.size()), where_(std::move(where)) {
  if (!libzip()) {
    throw MachineError("{} needs {}, which is missing; install libzip ('apt-get install libzip4')",
                       where_.file, ZIP_LIBRARY);
  }
  zip_source_t* source = LIBZIP(zip_source_buffer_create)(bytes.data(), bytes.size(), 0, nullptr);
  if (source == nullptr) throw std::bad_alloc();
  archive_ = {LIBZIP(zip_open_from_source)(source, ZIP_RDONLY, nullptr), LIBZIP(zip_discard)};
  if (archive_) return;
  LIBZIP(zip_source_free)(source);
  refuse("this is not a whole ZIP archive");
}

std::optional<std::string> ZipArchive::read(const std::string& name) const {
  zip_stat_t entry;
  if (LIBZIP(zip_stat)(archive_.get(), name.c_str(), ZIP_FL_NOCASE, &entry) != 0) return std::nullopt;
  constexpr size_t bestDeflateRatio = 1032;
  if (entry.size / bestDeflateRatio > std::min<size_t>(entry.comp_size, size_))
    refuse(quote(name) + " claims more than the file can hold");
  if (entry.size > limits::packedBytes) {
    throw InputError(where_, "{} has {} MiB, past the limit of {} MiB; split the model", quote(name),
                     entry.size >> 20, limits::packedBytes >> 20);
  }
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      LIBZIP(zip_fopen_index)(archive_.get(), entry.index, 0), LIBZIP(zip_fclose));
  if (!file)
    refuse(fmt::format("{} cannot be unpacked ({})", quote(name), LIBZIP(zip_strerror)(archive_.get())));
  // The checksum is compared when a read meets the end.
  std::string content(entry.size, '\0');
  char beyond = 0;
  if (LIBZIP(zip_fread)(file.get(), content.data(), content.size()) != std::ssize(content) ||
      LIBZIP(zip_fread)(file.get(), &beyond, 1) != 0)
    refuse(quote(name) + " is damaged");
  return content;
}

void ZipArchive::refuse(std::string_view cause) const {
  throw InputError(where_, "{}; export or copy it again", cause);
}

}  // namespace headlight
