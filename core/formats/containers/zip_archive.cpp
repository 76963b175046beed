#include "core/formats/containers/zip_archive.h"

#include <zip.h>

#include "core/base/late_library.h"
#include "core/base/limits.h"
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
  libzip().require(where_, ZIP_PACKAGE);
  zip_source_t* source = LIBZIP(zip_source_buffer_create)(bytes.data(), bytes.size(), 0, nullptr);
  if (source == nullptr) throw std::bad_alloc();
  archive_ = {LIBZIP(zip_open_from_source)(source, ZIP_RDONLY, nullptr), LIBZIP(zip_discard)};
  if (archive_) return;
  LIBZIP(zip_source_free)(source);
  refuse("this is not a whole ZIP archive");
}

std::vector<std::string> ZipArchive::names() const {
  std::vector<std::string> all(static_cast<size_t>(LIBZIP(zip_get_num_entries)(archive_.get(), 0)));
  const auto nameOf = LIBZIP(zip_get_name);
  for (size_t i = 0; i < all.size(); ++i) {
    if (const char* name = nameOf(archive_.get(), i, 0)) all[i] = name;
  }
  return all;
}

std::optional<std::string> ZipArchive::read(const std::string& name) const {
  const zip_int64_t index = LIBZIP(zip_name_locate)(archive_.get(), name.c_str(), ZIP_FL_NOCASE);
  return index < 0 ? std::nullopt : std::optional(read(static_cast<size_t>(index)));
}

std::string ZipArchive::read(size_t index) const {
  zip_stat_t entry;
  if (LIBZIP(zip_stat_index)(archive_.get(), index, 0, &entry) != 0) refuse("its list of files is damaged");
  const std::string name = entry.name;
  constexpr size_t bestDeflateRatio = 1032;
  const bool isDeflated = entry.comp_method == ZIP_CM_DEFLATE || entry.comp_method == ZIP_CM_STORE;
  if (isDeflated && entry.size / bestDeflateRatio > std::min<size_t>(entry.comp_size, size_))
    refuse(quote(name) + " claims more than the file can hold");
  if (unpacked_.insert(index).second) unpackedBytes_ += std::min<size_t>(entry.size, limits::packedBytes + 1);
  if (unpackedBytes_ > limits::packedBytes) {
    throw InputError(where_,
                     "{} has {} MiB, which takes what is unpacked past the limit of {} MiB; split the model",
                     quote(name), entry.size >> 20, limits::packedBytes >> 20);
  }
  if (entry.encryption_method != ZIP_EM_NONE)
    throw InputError(where_, "{} is locked with a password; unpack it first", quote(name));
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      LIBZIP(zip_fopen_index)(archive_.get(), entry.index, 0), LIBZIP(zip_fclose));
  if (!file) {
    throw InputError(where_, "{} cannot be unpacked ({}); unpack it with another program first", quote(name),
                     LIBZIP(zip_strerror)(archive_.get()));
  }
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
