// KHR_draco_mesh_compression.
#include <draco/compression/decode.h>

#include "core/formats/gltf/accessors.h"

namespace headlight::gltf {
namespace {

/// `accessor` says whether integers are fractions; Draco's own flag is often left unset.
Floats readAttribute(const draco::PointAttribute& attribute, size_t count, const Json& accessor) {
  Floats floats{static_cast<size_t>(attribute.num_components())};
  if (floats.width == 0 || floats.width > 4)
    throw Malformed("a Draco attribute has {} components", floats.width);
  floats.values.resize(count * floats.width);
  for (uint32_t i = 0; i < count; ++i)
    attribute.ConvertValue<float>(attribute.mapped_index(draco::PointIndex(i)),
                                  &floats.values[i * floats.width]);
  const draco::DataType type = attribute.data_type();
  if (member(accessor, "normalized") == true && !attribute.normalized() && type != draco::DT_FLOAT32) {
    const float full = type == draco::DT_UINT8   ? 255.0F
                       : type == draco::DT_INT8  ? 127.0F
                       : type == draco::DT_INT16 ? 32767.0F
                                                 : 65535.0F;
    for (float& value : floats.values) value /= full;
  }
  return floats;
}

}  // namespace

PrimitiveData decodeDraco(File& file, const Json& primitive) {
  const Json& extension = primitive.at("extensions").at("KHR_draco_mesh_compression");
  const std::string_view bytes = file.view(member(extension, "bufferView"));
  draco::DecoderBuffer buffer;
  buffer.Init(bytes.data(), bytes.size());
  auto decoded = draco::Decoder().DecodePointCloudFromBuffer(&buffer);
  if (!decoded.ok()) throw Malformed("its Draco data is damaged ({})", decoded.status().error_msg_string());
  const draco::PointCloud& points = *decoded.value();

  PrimitiveData data;
  for (const auto& entry : member(extension, "attributes").items()) {
    const draco::PointAttribute* attribute =
        points.GetAttributeByUniqueId(static_cast<uint32_t>(whole(entry.value())));
    if (attribute == nullptr) throw Malformed("its Draco data lacks an attribute");
    const Json& accessor = member(member(primitive, "attributes"), entry.key().c_str());
    data.attributes[entry.key()] = readAttribute(
        *attribute, points.num_points(), accessor.is_null() ? accessor : file.item("accessors", accessor));
  }
  if (const auto* mesh = dynamic_cast<const draco::Mesh*>(&points)) {
    data.indices.emplace();
    for (uint32_t i = 0; i < mesh->num_faces(); ++i) {
      for (const draco::PointIndex& corner : mesh->face(draco::FaceIndex(i)))
        data.indices->push_back(corner.value());
    }
  }
  return data;
}

}  // namespace headlight::gltf
