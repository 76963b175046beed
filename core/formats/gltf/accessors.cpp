#include "core/formats/gltf/accessors.h"

#include "core/base/binary/bytes.h"

namespace headlight::gltf {
namespace {

/// Calls `visit` with a zero of the C++ type that a componentType stands for.
template <typename Visit>
void withComponentType(const Json& description, const Visit& visit) {
  const size_t type = whole(member(description, "componentType"));
  if (type == 5120) return visit(int8_t{});
  if (type == 5121) return visit(uint8_t{});
  if (type == 5122) return visit(int16_t{});
  if (type == 5123) return visit(uint16_t{});
  if (type == 5124 || type == 5125) return visit(uint32_t{});
  if (type == 5126) return visit(float{});
  throw Malformed("{} is not a component type", type);
}

size_t widthOf(const Json& accessor) {
  const Json& type = member(accessor, "type");
  if (type == "SCALAR") return 1;
  if (type == "VEC2" || type == "VEC3" || type == "VEC4") return type == "VEC2" ? 2 : type == "VEC3" ? 3 : 4;
  if (type == "MAT4") return 16;
  throw Malformed("an accessor has a type that nothing here uses");
}

template <typename Out, typename In>
Out converted(In value, bool normalized) {
  if constexpr (std::is_floating_point_v<Out> && std::is_integral_v<In>) {
    if (normalized)
      return std::max(static_cast<Out>(value) / static_cast<Out>(std::numeric_limits<In>::max()), Out{-1});
  } else if constexpr (std::is_integral_v<Out> && std::is_floating_point_v<In>) {
    if (!(value >= 0 && value < 4e9F)) throw Malformed("an index is negative or not a number");
  }
  return static_cast<Out>(value);
}

/// Reads `count` elements at `place`, which has bufferView and byteOffset. `format` has componentType.
template <typename Out>
std::vector<Out> readDense(File& file, const Json& place, const Json& format, size_t count, size_t width) {
  std::vector<Out> values;
  const std::string_view bytes = file.view(member(place, "bufferView"));
  const size_t offset = whole(place, "byteOffset", 0);
  const size_t givenStride = whole(file.item("bufferViews", member(place, "bufferView")), "byteStride", 0);
  const bool normalized = member(format, "normalized") == true;
  withComponentType(format, [&]<typename In>(In) {
    const size_t size = width * sizeof(In);
    const size_t stride = std::max(givenStride, size);
    if (count > 0 && (offset + size > bytes.size() || count - 1 > (bytes.size() - offset - size) / stride)) {
      throw Malformed("an accessor counts {} elements, more than its buffer view can hold", count);
    }
    values.resize(count * width);
    for (size_t i = 0; i < count; ++i) {
      const char* element = bytes.data() + offset + i * stride;
      for (size_t c = 0; c < width; ++c)
        values[i * width + c] = converted<Out>(load<In>(element + c * sizeof(In)), normalized);
    }
  });
  return values;
}

template <typename Out>
std::vector<Out> readAccessor(File& file, const Json& accessor, size_t width) {
  const size_t count = whole(member(accessor, "count"));
  if (count > limits::vertices)
    throw Malformed("an accessor counts {} elements, past the limit of {}", count, limits::vertices);
  std::vector<Out> values;
  if (accessor.contains("bufferView")) {
    values = readDense<Out>(file, accessor, accessor, count, width);
  } else {
    file.allowExpansion(count * width * sizeof(Out), 0);
    values.resize(count * width);
  }
  const Json& sparse = member(accessor, "sparse");
  if (sparse.is_null()) return values;
  const size_t changed = whole(member(sparse, "count"));
  const auto places =
      readDense<uint32_t>(file, member(sparse, "indices"), member(sparse, "indices"), changed, 1);
  const auto changes = readDense<Out>(file, member(sparse, "values"), accessor, changed, width);
  for (size_t i = 0; i < changed; ++i) {
    if (places[i] >= count)
      throw Malformed("sparse index {} is out of range: the accessor has {}", places[i], count);
    std::copy_n(&changes[i * width], width, &values[places[i] * width]);
  }
  return values;
}

}  // namespace

Floats readFloats(File& file, const Json& accessor) {
  const Json& description = file.item("accessors", accessor);
  return {widthOf(description), readAccessor<float>(file, description, widthOf(description))};
}

std::vector<uint32_t> readIndices(File& file, const Json& accessor) {
  return readAccessor<uint32_t>(file, file.item("accessors", accessor), 1);
}

}  // namespace headlight::gltf
