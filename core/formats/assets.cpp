#include "core/formats/assets.h"

#include "core/base/parallel.h"
#include "core/base/system/input_file.h"
#include "core/base/text/strings.h"
#include "core/formats/formats.h"
#include "core/model/shapes.h"

namespace headlight {
namespace {

std::set<std::shared_ptr<const TextureImage>> texturesOfModel(const Model& model) {
  std::set<std::shared_ptr<const TextureImage>> images;
  for (const Material& material : model.materials) {
    for (const auto& [parameter, map] : material.maps) images.insert(map.image);
  }
  images.erase(nullptr);
  return images;
}

size_t bytesOfTexture(const TextureImage& image) {
  return image.memoryBytes();
}

/// Estimates a model's memory, the driver's copy included.
size_t bytesOfModel(const Model& model) {
  size_t bytes = model.nodes.size() * sizeof(ModelNode);
  for (const ModelMesh& each : model.meshes)
    bytes += each.mesh->positions.size() * (128 + 32 * each.morphTargets.size());
  for (const auto& image : texturesOfModel(model)) bytes += image->memoryBytes();
  return bytes;
}

bool hasDamage(const Model& model) {
  return model.sawDamagedImage || std::ranges::any_of(texturesOfModel(model), [](const auto& image) {
           return !image->damage().empty();
         });
}

void decodeOnAllCores(std::vector<const TextureImage*>& images) {
  // The slowest go first, so that no core is left with one at the end.
  std::ranges::stable_sort(images, std::greater(), &TextureImage::fileBytes);
  parallelFor(images.size(), [&](size_t i) { images[i]->damage(); });
}

/// Holds a flag up for as long as it lives.
struct RaisedFlag {
  bool& flag;

  ~RaisedFlag() { flag = false; }
};

}  // namespace

std::shared_ptr<const TextureImage> Assets::imageOf(std::string_view bytes, const Location& where,
                                                    TextureImage::IfClear ifClear) const {
  if (!usesTextures_) return std::make_shared<const TextureImage>(Image(ivec2(1), false, Pixel(255)));
  return std::make_shared<const TextureImage>(bytes, where, ifClear);
}

Texture Assets::adjusted(Texture texture, Levels levels) {
  // An EXR is in linear light, whatever the model says, and is held in both forms.
  if (texture && texture.image->asNumbers()) {
    if (!levels.isToSrgb) texture.image = texture.image->asNumbers();
    levels.isFromSrgb = levels.isToSrgb;
  }
  if (!texture || levels.changesNothing()) return texture;
  auto& copies = adjusted_[texture.image];
  auto copy = std::ranges::find_if(copies, [&](const auto& each) { return each.first == levels; });
  if (copy == copies.end())
    copy = copies.emplace(copy, levels, std::make_shared<const TextureImage>(*texture.image, levels));
  texture.image = handedOut_.emplace_back(copy->second);
  return texture;
}

Texture Assets::handOut(const Texture& texture, const Location& where) {
  if (!texture) return texture;
  if (leavesOutDamage_ && !texture.image->damage().empty())
    return lostTexture(where, "a texture is left out: " + texture.image->damage());
  handedOut_.push_back(texture.image);
  return texture;
}

std::vector<const TextureImage*> Assets::images() const {
  std::set<const TextureImage*> all;
  const auto add = [&](const std::shared_ptr<const TextureImage>& image) {
    if (image) all.insert(image.get());
  };
  for (const auto& [key, named] : textures_) add(named.first.image);
  for (const auto& [key, model] : models_) std::ranges::for_each(texturesOfModel(*model), add);
  return {all.begin(), all.end()};
}

void Assets::decodeTextures(std::vector<const TextureImage*> wanted, const std::function<void()>& askAgain) {
  if (!wanted.empty()) timed(log(), "decode the textures", [&] { decodeOnAllCores(wanted); });
  if (std::ranges::none_of(wanted, &TextureImage::wasFoundDamaged) &&
      std::ranges::none_of(models_, [](const auto& entry) { return entry.second->sawDamagedImage; }))
    return;
  wanted = images();
  decodeOnAllCores(wanted);
  const RaisedFlag raised{leavesOutDamage_ = true};
  askAgain();
  // A file may be named, and yet be in no material.
  for (const auto& [key, named] : textures_) handOut(named.first, named.second);
}

std::optional<fs::path> Assets::findModel(const fs::path& folder, const std::string& written,
                                          const Location& where) {
  const std::string path = replaced(written, "\\", "/");
  const fs::path inner =
      files().confinement().allows(folder, path) ? splitAtArchive(folder / path).second : "";
  if (inner.empty()) return find(folder, written, where);
  const std::optional<fs::path> archive =
      find(folder, path.substr(0, path.rfind("/" + inner.string())), where);
  return archive ? std::optional(*archive / inner) : std::nullopt;
}

Texture Assets::texture(const fs::path& folder, std::string_view written, const Location& where,
                        NamedBy namedBy) {
  const size_t blockedBefore = files().blockedCount();
  const std::optional<fs::path> path = find(folder, written, where, namedBy);
  if (files().blockedCount() > blockedBefore)
    return lostTexture(where, fmt::format("texture {} is blocked, so it is left out", quote(written)));
  if (!path) {
    return lostTexture(
        where, fmt::format("texture {} was not found, so it is left out; put it in {} or correct the path",
                           quote(written), quote(folder.empty() ? "." : folder.string())));
  }
  const auto [entry, isNew] = textures_.try_emplace({path->lexically_normal(), usesTextures_});
  const auto load = [&] {
    // TGA and BMP files often have an alpha channel that was never filled in.
    return imageOf(open(*path)->bytes(), {path->string()}, TextureImage::IfClear::MakeOpaque);
  };
  auto& [texture, firstNamed] = entry->second;
  if (isNew) {
    const std::string key = fmt::format("texture {} {}", usesTextures_, path->string());
    texture = textureOrWarning(
        firstNamed = where, [&] { return Texture{cached<TextureImage>(key, *path, bytesOfTexture, load)}; });
  }
  return handOut(texture, firstNamed);
}

Texture Assets::embeddedTexture(std::string_view bytes, const std::string& name, const Location& where) {
  return textureOrWarning(
      where, [&] { return handOut({imageOf(bytes, {name}, TextureImage::IfClear::Keep)}, where); });
}

Texture Assets::lostTexture(const Location& where, const std::string& message) {
  log().warn(where, "{}", message);
  return {.loss = located(where, message)};
}

Texture Assets::textureOrWarning(const Location& where, const std::function<Texture()>& load) {
  try {
    return load();
  } catch (const StrictError&) {
    throw;
  } catch (const InputError& error) {
    return lostTexture(where, fmt::format("a texture is left out: {}", error.what()));
  }
}

std::shared_ptr<const Model> Assets::model(const fs::path& path, const ReadOptions& reading,
                                           const PrepareOptions& options) {
  const auto textOf = [](const std::optional<Choice>& choice) { return choice ? "=" + choice->text : ""; };
  const std::string how = fmt::format(
      "{}\n{}\n{}\n{}\n{}\n{} {} {}", reading.format != nullptr ? reading.format->ending : "", reading.plate,
      textOf(reading.animation), textOf(reading.variant), textOf(reading.gltfScene), reading.playsFirstClip,
      reading.drawsSplatsAsPoints, usesTextures_);
  const Files::InModel inModel(files(), {path, reading.project});
  const auto read = [&] {
    handedOut_.clear();
    Model model = readModel(path, reading, *this);
    model.sawDamagedImage =
        std::ranges::any_of(std::exchange(handedOut_, {}), &TextureImage::wasFoundDamaged);
    return model;
  };
  auto model = prepared(path.string(), path, how, options, read);
  if (leavesOutDamage_ && hasDamage(*model))
    model = prepared(path.string(), path, how + " mended", options, read);
  readings_[model.get()] = reading;
  return model;
}

std::shared_ptr<const Model> Assets::readAgain(const std::shared_ptr<const Model>& earlier,
                                               std::optional<size_t> clip) {
  if (!readings_.contains(earlier.get())) return earlier;
  ReadOptions reading = readings_.at(earlier.get());
  if (clip) reading.animation = Choice{.index = clip};
  PrepareOptions options = earlier->options;
  options.keepWinding = true;
  Log toldBefore;
  Assets again(files(), toldBefore);
  again.setUsesTextures(false);
  return again.model(earlier->where.file, reading, options);
}

std::shared_ptr<const Model> Assets::shape(const std::string& name, int detail,
                                           const PrepareOptions& options) {
  return prepared(name, "", std::to_string(detail), options, [&] { return makeShape(name, detail); });
}

std::shared_ptr<const Model> Assets::prepared(const std::string& name, const fs::path& file,
                                              const std::string& how, const PrepareOptions& options,
                                              const std::function<Model()>& load) {
  const std::string key = fmt::format("model {}\n{}\n{}", options.asKey(), how, name);
  if (models_.contains(key)) return models_.at(key);
  return models_[key] = cached<Model>(key, file, bytesOfModel, [&] {
           Model model = timed(log(), "read " + name, load);
           timed(log(), "prepare " + name, [&] { prepareModel(model, options, {name}, log()); });
           return std::make_shared<const Model>(std::move(model));
         });
}

}  // namespace headlight
