#include "core/formats/gltf/materials.h"

#include "core/base/text/strings.h"
#include "core/formats/gltf/extensions.h"
#include "core/formats/gltf/uv_sets.h"
#include "core/formats/material_rules.h"
#include "core/image/color.h"
#include "core/model/specular_glossiness.h"

namespace headlight::gltf {
namespace {

Sampler readSampler(const Json& json) {
  const auto wrap = [&](const char* key) {
    const size_t mode = whole(json, key, 0);
    return mode == 33071   ? Wrap::Clamp
           : mode == 33648 ? Wrap::Mirror
           : mode == 33069 ? Wrap::Border
                           : Wrap::Repeat;
  };
  // GL's filter numbers are even for the nearest texel, and 9984 or more with mipmaps.
  const size_t reduced = whole(json, "minFilter", 9987);
  return {wrap("wrapS"), wrap("wrapT"), whole(json, "magFilter", 9729) % 2 == 0, reduced % 2 == 0,
          reduced >= 9984};
}

/// KHR_texture_transform, turned from glTF's downward v to an upward one.
mat3 readUvTransform(const Json& json) {
  const vec2 offset = vectorIn(json, "offset", vec2(0));
  const mat3 flip(1, 0, 0, 0, -1, 0, 0, 1, 1);
  const mat3 turn(rotation(2, -glm::degrees(real(json, "rotation", 0))));
  return flip * mat3(1, 0, 0, 0, 1, 0, offset.x, offset.y, 1) * turn *
         mat3(scaling(dvec3(vectorIn(json, "scale", vec2(1)), 1))) * flip;
}

/// Gives null where the path is empty or leads nowhere.
const Json& valueAt(const Json& root, std::string_view path) {
  const Json* json = &root;
  for (const std::string& step : split(path, '/')) {
    const auto index = static_cast<size_t>(parseInteger(step).value_or(-1));
    json = json->is_array() && index < json->size() ? &json->at(index) : &member(*json, step.c_str());
  }
  return *json;
}

void readValue(Material& material, Parameter parameter, const Json& json) {
  if (parameter->lobe != Lobe::Core && !json.contains("extensions")) return;
  const Json& value = valueAt(json, parameter->gltfPath);
  if (value.is_null() && !parameter->gltfDefault) return;
  const float fallback = parameter->gltfDefault.value_or(parameter->byDefault);
  if (parameter->type == ParameterType::Color) {
    material.set(parameter, linearToSrgb(vectorOf(value, vec3(fallback))));
  } else {
    material.set(parameter,
                 std::clamp(value.is_null() ? fallback : value.get<double>() * parameter->gltfScale,
                            parameter->range.least, parameter->range.most));
  }
}

AlphaMode readAlphaMode(const Json& json) {
  const Json& mode = member(json, "alphaMode");
  return mode == "BLEND" ? AlphaMode::Blend : mode == "MASK" ? AlphaMode::Mask : AlphaMode::Opaque;
}

class MaterialReader {
 public:
  explicit MaterialReader(File& file) : file_(file) {}

  Material read(const Json& json) {
    Material material;
    uvSets_ = uvSetsOf(json);
    const Json& extensions = member(json, "extensions");
    const Json& older = member(extensions, "KHR_materials_pbrSpecularGlossiness");
    for (const Parameter parameter : Parameter::all()) {
      readValue(material, parameter, json);
      const MaterialParameter::Map& map = parameter->map;
      if (older.is_null() || !map.gltfPath.starts_with("pbrMetallicRoughness"))
        material.setMap(parameter, texture(valueAt(json, map.gltfPath), map.channel));
    }
    if (file_.source().isConverted) readConvertedMaps(material, member(json, "extras"));
    if (!older.is_null()) {
      const vec4 linear = vectorIn(older, "diffuseFactor", vec4(1));
      material.set("diffuse", linearToSrgb(linear));
      material.set("opacity", std::clamp(linear.a, 0.0F, 1.0F));
      material.setMap("diffuse", texture(member(older, "diffuseTexture")));
      material.setMap("specular", texture(member(older, "specularGlossinessTexture")));
    }

    material.alphaMode = readAlphaMode(json);
    if (file_.source().isConverted && material.alphaMode != AlphaMode::Opaque)
      settleColorAlpha(material, file_.source().assets);
    // The boundary of a volume has one side, whatever the material says.
    const bool isVolume = material.lobes().has(Lobe::Volume) && material.lobes().has(Lobe::Transmission);
    material.frontOnly = isVolume || member(json, "doubleSided") != true;
    material.unlit = extensions.contains("KHR_materials_unlit");
    return material;
  }

 private:
  Texture lost(const std::string& message) const {
    return file_.source().assets.lostTexture(file_.source().at(), message);
  }

  /// A converter names each map as the table of parameters does, and gives its channel and its levels.
  void readConvertedMaps(Material& material, const Json& extras) {
    Assets& assets = file_.source().assets;
    if (extras.contains("normalStrength")) material.set("normal", real(extras, "normalStrength", 1));
    for (const Parameter parameter : Parameter::all()) {
      const std::string name(parameter->name);
      if (const Json& info = member(member(extras, "maps"), name.c_str()); !info.is_null()) {
        const bool isColor = parameter->map.type == MapType::Color;
        const Levels levels{vectorIn(info, "scale", vec4(1)), vectorIn(info, "bias", vec4(0)),
                            info.value("isSrgb", isColor), isColor};
        material.setMap(
            parameter,
            assets.adjusted(texture(info, static_cast<int>(whole(info, "channel", 0) % 4)), levels));
      }
      if (const Json& loss = member(member(extras, "losses"), name.c_str()); !loss.is_null())
        material.lostMaps[parameter] = lost(loss.get<std::string>()).loss;
    }
  }

  Texture texture(const Json& info, int channel = 0) {
    if (info.is_null()) return {};
    const Json& json = file_.item("textures", member(info, "index"));
    // A plain image is the fallback for the others, and is never worse than a KTX2 or DDS one.
    const Json* best = &member(json, "source");
    for (const std::string_view name : {"EXT_texture_webp", "KHR_texture_basisu", "MSFT_texture_dds"}) {
      const Json& other = member(extensionOf(json, name.data()), "source");
      if (!other.is_null() && (best->is_null() || name == "EXT_texture_webp")) best = &other;
    }
    const Json& source = *best;
    if (source.is_null())
      return lost(
          "a texture has no PNG, JPEG, WebP or KTX2 image, so it is left out; export it with one of those");
    const Json& transform = extensionOf(info, "KHR_texture_transform");
    const auto uvSet = std::ranges::find(uvSets_, uvSetOf(info)) - uvSets_.begin();
    if (uvSet > 1) return lostToThirdUvSet(file_.source().assets, file_.source().at());
    const Sampler sampler =
        json.contains("sampler") ? readSampler(file_.item("samplers", json.at("sampler"))) : Sampler();
    const Texture read = image(source);
    return {read.image, sampler, readUvTransform(transform), static_cast<int>(uvSet), channel, read.loss};
  }

  Texture image(const Json& index) {
    const Json& json = file_.item("images", index);
    const auto [entry, isNew] = images_.try_emplace(whole(index));
    if (!isNew) return entry->second;
    const std::string uri = json.value("uri", "");
    std::string name = uri.empty() || uri.starts_with("data:") ? fmt::format("image {}", whole(index)) : uri;
    if (file_.source().isConverted) name = nameOf(json);
    const ModelSource& source = file_.source();
    return entry->second = source.assets.textureOrWarning(source.at(), [&] {
      const std::optional<std::string_view> bytes =
          uri.empty() ? file_.view(member(json, "bufferView")) : file_.bytesAt(uri);
      if (bytes) return source.assets.embeddedTexture(*bytes, name, source.at());
      return lost(fmt::format(
          "texture {} was not found, so it is left out; put it beside the model (nothing is downloaded)",
          quote(uri)));
    });
  }

  File& file_;
  /// The sets of the material that is being read.
  std::array<size_t, 2> uvSets_{};
  std::map<size_t, Texture> images_;
};

/// Sets the values that follow from others.
void finish(Material& material, const Json& json) {
  const bool hadGlowMap =
      json.contains("emissiveTexture") || !valueAt(json, "extras/maps/emissive").is_null();
  if (!material.map("emissive") && hadGlowMap) material.set("emissive", vec3(0));
  if (const Json& older = extensionOf(json, "KHR_materials_pbrSpecularGlossiness"); !older.is_null()) {
    convertSpecularGlossiness(
        material, vec4(vectorIn(older, "specularFactor", vec3(1)), real(older, "glossinessFactor", 1)));
  }
  // For the classic models: Blinn's exponent of about the same width (Walter et al. 2007).
  const float roughness = material.map("roughness") ? 0.5F : material.number("roughness");
  material.set("shininess", std::clamp(2 / std::pow(std::max(roughness, 0.01F), 4.0F) - 2, 1.0F, 500.0F));
  material.set("specular", vec3(0.4F * (1 - roughness)));
}

}  // namespace

std::vector<Material> readMaterials(File& file, const std::vector<ModelMesh>& meshes) {
  std::set<size_t> used;
  for (const ModelMesh& each : meshes) {
    for (const Primitive& primitive : each.mesh->primitives) used.insert(primitive.material);
  }
  used.erase(0);
  const Json& list = member(file.root(), "materials");
  std::vector<Material> materials(list.size() + 1);
  // glTF's own default is a dull metal that hides its back. A file with no materials never meant that.
  materials[0].set("metallic", 0);
  materials[0].set("roughness", 0.5F);
  materials[0].alphaMode = AlphaMode::Opaque;
  warnOfUndrawnExtensions(file, used);
  MaterialReader reader(file);
  for (const size_t i : used) {
    materials[i] = reader.read(list.at(i - 1));
    finish(materials[i], list.at(i - 1));
  }
  return materials;
}

void readAnimatedValues(const Json& json, Material& material) {
  for (const Parameter parameter : Parameter::all()) readValue(material, parameter, json);
  for (auto& [parameter, map] : material.maps)
    map.uvTransform =
        readUvTransform(extensionOf(valueAt(json, parameter->map.gltfPath), "KHR_texture_transform"));
  material.alphaMode = readAlphaMode(json);
  finish(material, json);
}

}  // namespace headlight::gltf
