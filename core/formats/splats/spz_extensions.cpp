#include "core/formats/splats/spz_extensions.h"

#include "core/base/binary/bytes.h"

namespace headlight {
namespace {

/// The upper 16 bits of a type name its vendor.
enum class SpzExtension : uint32_t {
  OrbitLimits = 0xADBE0002,
  CoordinateSystem = 0xADBE0003,
  AdobeAttribute = 0xADBE0004,
  EnvironmentMap = 0xADBE0005,
  Units = 0xADBE0006,
  Georeference = 0x4E530001,
  NianticAttribute = 0x4E530002,
  Motion = 0x4E530003
};

/// The node turns or mirrors the splats as a whole, so their shapes and harmonics stay in the file's axes.
void applySpzAxes(uint32_t system, const ModelSource& source, Model& model) {
  // Where x, y and z point: left or right, down or up, front or back. System 0 leaves the default.
  constexpr auto systems =
      std::to_array<std::string_view>({"RUB", "LDB", "RDB", "LUB", "RUB", "LDF", "RDF", "LUF", "RUF", "LFD",
                                       "RFD", "LFU", "RFU", "LBD", "RBD", "LBU", "RBU"});
  if (system >= systems.size()) {
    return source.log().warn(source.at(),
                             "its coordinate system is not one of SPZ's 16, so the splats may be turned or "
                             "mirrored; export it again");
  }
  dmat4 axes(1);
  for (int axis = 0; axis < 3; ++axis) {
    const size_t way = std::string_view("RLUDBF").find(systems[system][static_cast<size_t>(axis)]);
    axes[axis] = dmat4(way % 2 == 0 ? 1 : -1)[static_cast<int>(way / 2)];
  }
  model.nodes[0].transform = model.fromFileAxes = axes;
}

void applySpzExtension(SpzExtension type, std::string_view payload, const ModelSource& source, Model& model) {
  constexpr auto units = std::to_array({"", "millimeter", "centimeter", "meter", "kilometer"});
  const uint32_t number = payload.size() >= 4 ? load<uint32_t>(payload.data()) : UINT32_MAX;
  switch (type) {
    case SpzExtension::CoordinateSystem:
      return applySpzAxes(number, source, model);
    case SpzExtension::Units:
      model.unit = units[number < units.size() ? number : 0];
      return;
    case SpzExtension::OrbitLimits:
    case SpzExtension::Georeference:
    case SpzExtension::AdobeAttribute:
    case SpzExtension::NianticAttribute:
      return;
    case SpzExtension::EnvironmentMap:
      return source.log().warn(source.at(),
                               "its environment map is not drawn, so the splats reflect nothing; export it "
                               "with the reflections baked in");
    case SpzExtension::Motion:
      return source.log().warn(source.at(),
                               "its splats move, but only their poster frame is drawn; export each frame as "
                               "a file");
  }
  source.log().warn(source.at(),
                    "its extension 0x{:08X} is unknown, and may change the picture; export it without that",
                    static_cast<uint32_t>(type));
}

}  // namespace

void applySpzExtensions(std::string_view records, const ModelSource& source, Model& model) {
  // Each record is a type, a length and a payload.
  while (!records.empty()) {
    if (records.size() < 8 || load<uint32_t>(&records[4]) > records.size() - 8)
      throw InputError(source.at(), "an extension runs past its end; it is cut short, so copy it again");
    const std::string_view payload = records.substr(8, load<uint32_t>(&records[4]));
    applySpzExtension(static_cast<SpzExtension>(load<uint32_t>(records.data())), payload, source, model);
    records.remove_prefix(8 + payload.size());
  }
}

}  // namespace headlight
