#pragma once

#include <deque>
#include <nlohmann/json.hpp>

#include "core/base/system/input_file.h"
#include "core/formats/formats.h"

// glTF is read from its JSON directly. tinygltf 2.7 refuses meshopt files, whose fallback buffer has no URI,
// and leaves bounds checks, sparse accessors and wrongly cased paths to its caller anyway.
namespace headlight::gltf {

using Json = nlohmann::json;

/// An object's member, or null.
const Json& member(const Json& object, const char* key);

inline const Json& extensionOf(const Json& object, const char* name) {
  return member(member(object, "extensions"), name);
}

/// A count, offset or index. Throws Malformed for any other value.
size_t whole(const Json& value);
inline size_t whole(const Json& object, const char* key, size_t fallback) {
  return object.contains(key) ? whole(object.at(key)) : fallback;
}
double real(const Json& object, const char* key, double fallback);

/// An object with no name gives an empty one.
inline std::string nameOf(const Json& object) {
  const Json& name = member(object, "name");
  return name.is_string() ? name.get<std::string>() : "";
}

template <typename Vector>
Vector vectorOf(const Json& values, Vector result) {
  for (int i = 0; i < Vector::length() && static_cast<size_t>(i) < values.size(); ++i)
    values.at(static_cast<size_t>(i)).get_to(result[i]);
  return result;
}

template <typename Vector>
Vector vectorIn(const Json& object, const char* key, const Vector& fallback) {
  return vectorOf(member(object, key), fallback);
}

/// A fault in the file's structure. readGltf adds the file's name and the cure.
class Malformed : public std::runtime_error {
 public:
  template <typename... Args>
  explicit Malformed(fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};

/// Runs `read`, and has a fault that it finds name this place in the JSON.
template <typename Read>
auto within(const std::string& place, const Read& read) {
  try {
    return read();
  } catch (const Malformed& error) {
    throw Malformed("{}: {}", place, error.what());
  }
}

/// A .gltf or .glb file: its JSON, and the bytes that this points to, loaded when first asked for.
class File {
 public:
  explicit File(const ModelSource& source);

  const ModelSource& source() const { return source_; }
  const Json& root() const { return root_; }

  /// An entry of a top-level array.
  const Json& item(const char* array, const Json& index) const;

  /// A buffer view's bytes, decompressed if need be.
  std::string_view view(const Json& index);

  /// The bytes of a data: URI, or of the file that a URI names; nothing if there is no such file.
  std::optional<std::string_view> bytesAt(const std::string& uri);

  /// Refuses to make `bytes` out of nothing: a small file may not claim gigabytes.
  void allowExpansion(size_t bytes, size_t fromBytes);

 private:
  std::string_view splitContainer();
  std::string_view range(const Json& description);
  std::string_view decompressed(const Json& meshopt);

  const ModelSource& source_;
  Json root_;
  std::string_view binaryChunk_;
  std::map<size_t, std::string_view> buffers_;
  std::map<size_t, std::string_view> views_;
  std::deque<std::string> decoded_;
  std::vector<std::shared_ptr<const InputFile>> files_;
  size_t expanded_ = 0;
};

}  // namespace headlight::gltf
