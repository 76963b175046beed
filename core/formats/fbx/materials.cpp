#include "core/formats/fbx/materials.h"

#include "core/base/text/base64.h"
#include "core/base/text/strings.h"
#include "core/image/color.h"
#include "core/image/surface_maps.h"

namespace headlight::fbx {
namespace {

/// The properties of an exporter's own physically based material. A map is connected to the value's property,
/// or to one whose name has `mapPrefix` or `mapSuffix`.
struct PbrDialect {
  std::string_view prefix, mapPrefix, mapSuffix;
  std::string_view color, colorMap, metallic, roughness, emissive, emissiveWeight, normalMap, occlusionMap,
      opacity;
  /// The switch that makes roughness mean gloss, if it is 1.
  std::string_view isGloss;
};

// clang-format off
constexpr auto pbrDialects = std::to_array<PbrDialect>({
    // Maya's Stingray PBS.
    {"Maya|", "TEX_", "_map", "base_color", "color", "metallic", "roughness", "emissive", "emissive_intensity", "normal", "ao", "opacity"},
    // Maya's and Arnold's Standard Surface.
    {"Maya|", "", "", "baseColor", "baseColor", "metalness", "specularRoughness", "emissionColor", "emission", "normalCamera", "", "opacity"},
    // 3ds Max's Physical Material, and its PBR Material.
    {"3dsMax|Parameters|", "", "_map", "base_color", "base_color", "metalness", "roughness", "emit_color", "emission", "bump", "", "cutout", "roughness_inv"},
    {"3dsMax|main|", "", "_map", "basecolor", "base_color", "metalness", "roughness", "emit_color", "", "norm", "ao", "opacity", "useGlossiness"},
});
// clang-format on

std::string_view fileNameOf(const Element& element) {
  for (const char* name : {"RelativeFilename", "FileName", "Filename"}) {
    if (!trimmed(element[name].text()).empty()) return element[name].text();
  }
  return {};
}

bool holdsImage(const Element& content) {
  return std::any_of(content.texts.begin(), content.texts.end(),
                     [](std::string_view text) { return !text.empty(); });
}

double meanOf(const dvec3& color) {
  return (color.r + color.g + color.b) / 3;
}

}  // namespace

class MaterialReader::Interpreter {
 public:
  Interpreter(MaterialReader& reader, const Object& object)
      : reader_(reader), object_(object), values_(object.properties) {}

  MaterialSlot read(const Object* nodeTexture) {
    const auto isSpoken = [&](const PbrDialect& each) {
      return values_.hasOwn(std::string(each.prefix).append(each.color));
    };
    const auto* dialect = std::find_if(pbrDialects.begin(), pbrDialects.end(), isSpoken);
    readClassic(nodeTexture);
    if (reader_.isFromPbrBlender_) readBlenderPbr();
    if (dialect != pbrDialects.end()) readPbr(*dialect);
    settleAlpha();
    slot_.index = static_cast<uint32_t>(reader_.materials_.size());
    reader_.materials_.push_back(material_);
    return slot_;
  }

 private:
  /// Of a layered texture, or a node that adjusts one, this is the first image below it.
  const Object* textureAt(std::string_view property) const {
    for (const Object::Link& link : object_.sources) {
      const Object* texture = link.property == property ? link.object : nullptr;
      for (int depth = 0; texture != nullptr && depth < 8; ++depth) {
        if (texture->is("Texture") &&
            (!fileNameOf(*texture->element).empty() || !texture->all("Video").empty()))
          return texture;
        texture = texture->all("Texture").empty() ? nullptr : texture->all("Texture")[0];
      }
    }
    return nullptr;
  }

  int uvSetNamed(std::string_view name) {
    std::vector<std::string_view>& names = slot_.uvSets;
    if (std::find(names.begin(), names.end(), name) == names.end() && names.size() < 2) names.push_back(name);
    const auto found = std::find(names.begin(), names.end(), name);
    if (found == names.end())
      reader_.source_.log().warn(
          reader_.source_.at(),
          "material {} uses a third UV set, so that map lies on its first; use two at most",
          quote(object_.name));
    return found == names.begin() + 1 && found != names.end() ? 1 : 0;
  }

  Texture textureOf(const Object* object) {
    if (object == nullptr) return {};
    Texture texture = reader_.imageOf(*object);
    if (!texture) return texture;
    const Properties& values = object->properties;
    if (values.number("WrapModeU", 0) == 1) texture.sampler.wrapU = Wrap::Clamp;
    if (values.number("WrapModeV", 0) == 1) texture.sampler.wrapV = Wrap::Clamp;
    const auto pair = [&](const char* property, const char* older, double fallback) {
      const std::vector<double>& numbers = (*object->element)[older].numbers;
      return dvec2(values.hasOwn(property) || numbers.size() != 2 ? values.vector(property, fallback)
                                                                  : dvec3(numbers[0], numbers[1], 0));
    };
    const dvec2 scale = pair("Scaling", "ModelUVScaling", 1);
    if (scale.x != 0 && scale.y != 0) {
      texture.uvTransform = mat3(rotation(2, values.vector("Rotation", 0).z) * scaling(dvec3(scale, 1)));
      texture.uvTransform[2] = vec3(pair("Translation", "ModelUVTranslation", 0), 1);
    }
    texture.uvSet = uvSetNamed(values.text("UVSet"));
    return texture;
  }

  Texture map(std::string_view property, std::string_view other = "?") {
    return textureOf(textureAt(property) != nullptr ? textureAt(property) : textureAt(other));
  }

  std::optional<vec3> weightedColor(const std::string& name) const {
    if (!values_.hasOwn(name + "Color") && values_.hasOwn(name)) return values_.vector(name);
    const std::optional<dvec3> color = values_.vector(name + "Color");
    return color ? std::optional<vec3>(glm::max(*color * values_.number(name + "Factor", 1), 0.0))
                 : std::nullopt;
  }

  void setEmissive(const Texture& texture, const vec3& color) {
    material_.setMap("emissive", texture);
    material_.set("emissive", texture ? vec3(1) : color);
  }

  void readClassic(const Object* nodeTexture) {
    const Object* color = textureAt("DiffuseColor") != nullptr ? textureAt("DiffuseColor") : nodeTexture;
    material_.setMap("diffuse", textureOf(color));
    // A texture replaces the colour, which is often left at some grey.
    if (color == nullptr) material_.set("diffuse", weightedColor("Diffuse"));
    setEmissive(map("EmissiveColor", "EmissiveFactor"), weightedColor("Emissive").value_or(vec3(0)));
    const bool isMatte = lowered((*object_.element)["ShadingModel"].text()) == "lambert";
    material_.set("specular", isMatte ? vec3(0) : weightedColor("Specular"));
    material_.setMap("specular", map("SpecularColor", "SpecularFactor"));
    material_.set("shininess",
                  values_.vector(values_.hasOwn("Shininess") && !values_.hasOwn("ShininessExponent")
                                     ? "Shininess"
                                     : "ShininessExponent"));
    setNormalMap(map("NormalMap"), true);
    if (!material_.map("normal")) setNormalMap(map("Bump"), false);
    const Texture opacityMap = map("TransparentColor", "TransparencyFactor");
    material_.setMap("opacity", opacityMap);
    material_.set("opacity", opacityMap && classicOpacity() == 0 ? 1 : classicOpacity());
  }

  /// A bump slot holds heights as often as normals.
  void setNormalMap(const Texture& texture, bool isSurelyNormals) {
    if (texture.isNamed() && (isSurelyNormals || !texture || looksLikeNormals(texture.image->whole())))
      material_.setMap("normal", texture);
  }

  /// Opacity is the result, where it is written. Else the transparency is a factor times a colour.
  double classicOpacity() const {
    const double filter =
        values_.hasOwn("TransparentColor") ? meanOf(values_.vector("TransparentColor", 1)) : 1;
    const double computed = std::clamp(1 - values_.number("TransparencyFactor", 0) * filter, 0.0, 1.0);
    const double opacity =
        std::clamp(values_.hasOwn("Opacity") ? values_.number("Opacity", 1) : computed, 0.0, 1.0);
    if (opacity > 0 || (values_.hasOwn("Opacity") && computed == 0) || material_.map("opacity"))
      return opacity;
    reader_.source_.log().note(
        reader_.source_.at(),
        "a fully transparent material is drawn opaque, since exporters often invert that value");
    return 1;
  }

  void setFactor(Parameter parameter, const Texture& texture, double value) {
    material_.setMap(parameter, texture);
    material_.set(parameter, texture ? 1 : std::clamp(value, 0.0, 1.0));
  }

  /// Blender writes its Principled BSDF into the classic properties, with a shininess of (10 − 10
  /// roughness)².
  void readBlenderPbr() {
    setFactor("metallic", map("ReflectionFactor"),
              values_.hasOwn("ReflectionFactor") ? values_.number("ReflectionFactor", 0) : 0);
    setFactor("roughness", map("ShininessExponent", "Shininess"),
              1 - std::sqrt(std::max(material_.number("shininess"), 0.0F)) / 10);
  }

  /// These colours are in linear light.
  void readPbr(const PbrDialect& dialect) {
    const auto named = [&](std::string_view name) { return std::string(dialect.prefix).append(name); };
    const auto mapOf = [&](std::string_view name) {
      // Stingray has a switch for each map, and connects stand-ins where it is off.
      if (values_.number(named(fmt::format("use_{}_map", name)), 1) == 0) return Texture();
      return map(named(fmt::format("{}{}{}", dialect.mapPrefix, name, dialect.mapSuffix)));
    };
    if (const Texture color = mapOf(dialect.colorMap); color.isNamed()) material_.setMap("diffuse", color);
    material_.set("diffuse", material_.map("diffuse")
                                 ? vec3(1)
                                 : linearToSrgb(glm::max(values_.vector(named(dialect.color), 0.8), 0.0)));
    setFactor("metallic", mapOf(dialect.metallic), values_.number(named(dialect.metallic), 0));
    const double roughness = values_.number(named(dialect.roughness), 0.5);
    const bool isGloss = values_.number(named(dialect.isGloss), 0) == 1;
    setFactor("roughness", isGloss ? Texture() : mapOf(dialect.roughness),
              isGloss ? 1 - roughness : roughness);
    const double glow = values_.number(named(dialect.emissiveWeight), 1);
    setEmissive(glow > 0 ? mapOf(dialect.emissive) : Texture(),
                linearToSrgb(glm::max(values_.vector(named(dialect.emissive), 0) * glow, 0.0)));
    setNormalMap(mapOf(dialect.normalMap), dialect.normalMap != "bump");
    material_.setMap("occlusion", mapOf(dialect.occlusionMap));
    const double glass = values_.number(named("transmission"), values_.number(named("transparency"), 0));
    const bool usesColorAlpha = values_.number(named("use_opacity_map"), 0) == 1;
    const Texture opacity = usesColorAlpha ? material_.map("diffuse") : mapOf(dialect.opacity);
    setFactor("opacity", opacity.isNamed() ? opacity : material_.map("opacity"),
              meanOf(values_.vector(named(dialect.opacity), 1)) * (1 - 0.75 * glass));
  }

  /// A colour map's alpha is opacity only if the map is connected as that too: games keep gloss there.
  void settleAlpha() {
    Texture color = material_.map("diffuse");
    Texture opacity = material_.map("opacity");
    if (opacity && opacity.image == color.image) return material_.setMap("opacity", {});
    if (opacity && opacity.image->hasAlpha()) opacity.channel = 3;
    material_.setMap("opacity", opacity);
    if (!color || !color.image->hasAlpha()) return;
    color.image = reader_.withoutAlpha(color.image);
    material_.setMap("diffuse", color);
  }

  MaterialReader& reader_;
  const Object& object_;
  const Properties& values_;
  Material material_;
  MaterialSlot slot_;
};

MaterialReader::MaterialReader(const Document& document, std::vector<Material>& materials)
    : source_(document.source()), materials_(materials) {
  materials_.emplace_back();
  // As in "Blender (stable FBX IO) - 2.93.1 - 4.22.0".
  const std::vector<std::string> creator =
      split(replaced(document.root()["FBXHeaderExtension"]["Creator"].text(), " - ", "\n"), '\n');
  isFromPbrBlender_ = creator.size() > 1 && creator[0].starts_with("Blender") && creator[1] >= "2.80";
  for (const Object& object : document.objects()) {
    const Element& content = (*object.element)["Content"];
    if (object.is("Video") && holdsImage(content)) contents_.emplace(fileNameOf(*object.element), &content);
  }
}

MaterialSlot MaterialReader::slotFor(const Object& material, const Object* texture) {
  const auto [entry, isNew] = slots_.try_emplace({&material, texture});
  if (isNew) entry->second = Interpreter(*this, material).read(texture);
  return entry->second;
}

Texture MaterialReader::imageOf(const Object& texture) {
  const std::vector<const Object*> videos = texture.all("Video");
  const Element& video = *(videos.empty() ? &texture : videos[0])->element;
  const std::string_view name = fileNameOf(fileNameOf(*texture.element).empty() ? video : *texture.element);
  const auto shared = contents_.find(fileNameOf(video));
  const Element* content = holdsImage(video["Content"]) ? &video["Content"]
                           : shared != contents_.end()  ? shared->second
                                                        : nullptr;
  if (content == nullptr)
    return name.empty() ? Texture()
                        : source_.assets.texture(source_.folder(), name, source_.at(texture.element->line));
  const auto [entry, isNew] = embedded_.try_emplace(content);
  if (!isNew) return entry->second;
  std::string bytes;
  for (const std::string_view piece : content->texts) bytes += content->line > 0 ? fromBase64(piece) : piece;
  return entry->second =
             source_.assets.embeddedTexture(bytes, std::string(name), source_.at(texture.element->line));
}

std::shared_ptr<const TextureImage> MaterialReader::withoutAlpha(
    const std::shared_ptr<const TextureImage>& image) {
  std::shared_ptr<const TextureImage>& opaque = opaque_[image];
  if (opaque) return opaque;
  Image copy = image->whole();
  makeOpaque(copy.pixels);
  copy.hasAlpha = false;
  return opaque = std::make_shared<const TextureImage>(std::move(copy));
}

}  // namespace headlight::fbx
