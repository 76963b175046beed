#include "core/formats/assets.h"

#include "core/base/references.h"
#include "core/base/strings.h"
#include "core/formats/formats.h"
#include "core/image/decode.h"
#include "core/mesh/shapes.h"

namespace headlight {
namespace {

/// TGA and BMP files often have an alpha channel that was never filled in.
Image withUsableAlpha(Image image) {
  if (!image.hasAlpha ||
      std::any_of(image.pixels.begin(), image.pixels.end(), [](Pixel p) { return p.a != 0; }))
    return image;
  for (Pixel& pixel : image.pixels) pixel.a = 255;
  image.hasAlpha = false;
  return image;
}

}  // namespace

std::optional<fs::path> Assets::find(const fs::path& folder, std::string_view written,
                                     const Location& where) {
  return findReference(folder, written, where, log_);
}

std::shared_ptr<const Image> Assets::texture(const fs::path& folder, std::string_view written,
                                             const Location& where) {
  const std::optional<fs::path> path = find(folder, written, where);
  if (!path) {
    log_.warn(where, "texture {} was not found, so it is left out; put it in {} or correct the path",
              quote(written), quote(folder.empty() ? "." : folder.string()));
    return nullptr;
  }
  const auto [entry, isNew] = textures_.try_emplace(path->lexically_normal());
  try {
    if (isNew) entry->second = std::make_shared<const Image>(withUsableAlpha(readImage(*path)));
  } catch (const InputError& error) {
    log_.warn(where, "a texture is left out: {}", error.what());
  }
  return entry->second;
}

std::shared_ptr<const Model> Assets::model(const fs::path& path, const PrepareOptions& options) {
  log_.dependsOn({"", path.string()}, path.string());
  return prepared({path.string(), -1, options}, [&] { return readModel(path, *this); });
}

std::shared_ptr<const Model> Assets::shape(const std::string& name, int detail,
                                           const PrepareOptions& options) {
  return prepared({name, detail, options}, [&] { return makeShape(name, detail); });
}

std::shared_ptr<const Model> Assets::prepared(const ModelKey& key, const std::function<Model()>& load) {
  std::shared_ptr<const Model>& entry = models_[key];
  if (entry) return entry;
  const auto& name = std::get<std::string>(key);
  Model model = timed(log_, "read " + name, load);
  timed(log_, "prepare " + name, [&] { prepareModel(model, std::get<PrepareOptions>(key), {name}, log_); });
  return entry = std::make_shared<const Model>(std::move(model));
}

}  // namespace headlight
