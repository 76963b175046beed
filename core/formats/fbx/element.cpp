#include "core/formats/fbx/element.h"

#include <libdeflate.h>

#include "core/base/binary/bytes.h"
#include "core/base/text/strings.h"

namespace headlight::fbx {
namespace {

template <typename Number>
std::optional<std::vector<double>> unpackArray(const PackedArray& packed) {
  constexpr size_t bestDeflateRatio = 1032;
  const size_t size = packed.count * sizeof(Number);
  if (size > packed.bytes.size() * (packed.isDeflated ? bestDeflateRatio : 1)) return std::nullopt;
  std::string inflated;
  if (packed.isDeflated && size > 0) {
    const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> inflater(
        libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
    if (!inflater) throw std::bad_alloc();
    inflated.resize(size);
    if (libdeflate_zlib_decompress(inflater.get(), packed.bytes.data(), packed.bytes.size(), inflated.data(),
                                   size, nullptr) != LIBDEFLATE_SUCCESS)
      return std::nullopt;
  }
  const char* bytes = packed.isDeflated ? inflated.data() : packed.bytes.data();
  std::vector<double> values(packed.count);
  for (size_t i = 0; i < values.size(); ++i)
    values[i] = static_cast<double>(load<Number>(bytes + i * sizeof(Number), packed.order));
  return values;
}

}  // namespace

const Element& Element::operator[](std::string_view childName) const {
  static const Element none;
  const auto found = std::ranges::find(children, childName, &Element::name);
  return found != children.end() ? *found : none;
}

void Element::addInteger(long long value) {
  if (ids.size() < 2) ids.push_back(value);
  numbers.push_back(static_cast<double>(value));
}

std::vector<double> Element::array(const ModelSource& source) const {
  if (packed.type == 0) return (*this)["a"].exists() ? (*this)["a"].numbers : numbers;
  std::optional<std::vector<double>> values = packed.type == 'd'   ? unpackArray<double>(packed)
                                              : packed.type == 'f' ? unpackArray<float>(packed)
                                              : packed.type == 'l' ? unpackArray<int64_t>(packed)
                                              : packed.type == 'i' ? unpackArray<int32_t>(packed)
                                                                   : unpackArray<uint8_t>(packed);
  if (!values) throw InputError(source.at(), "its array {} is damaged; export or copy it again", quote(name));
  return std::move(*values);
}

}  // namespace headlight::fbx
