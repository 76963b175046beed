#pragma once

#include "core/formats/gltf/file.h"

namespace headlight::gltf {

/// An accessor's values, element after element.
struct Floats {
  size_t width = 1;
  std::vector<float> values;

  size_t count() const { return values.size() / width; }

  /// Components that the accessor lacks are taken from `fill`.
  template <typename Vector>
  std::vector<Vector> as(const Vector& fill = Vector(0)) const {
    std::vector<Vector> vectors(count(), fill);
    const size_t used = std::min<size_t>(width, Vector::length());
    for (size_t i = 0; i < vectors.size(); ++i) std::copy_n(&values[i * width], used, &vectors[i].x);
    return vectors;
  }
};

/// Both readers follow strides and sparse storage. Normalised integers become fractions.
Floats readFloats(File& file, const Json& accessor);
std::vector<uint32_t> readIndices(File& file, const Json& accessor);

/// The vertex data of one primitive, by attribute name.
struct PrimitiveData {
  std::map<std::string, Floats> attributes;
  /// The indices are set if they came compressed along with the vertices.
  std::optional<std::vector<uint32_t>> indices;
};

PrimitiveData decodeDraco(File& file, const Json& primitive);

}  // namespace headlight::gltf
