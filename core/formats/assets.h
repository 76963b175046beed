#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>

#include "core/base/system/files.h"
#include "core/formats/asset_cache.h"
#include "core/formats/unpacker.h"
#include "core/model/model.h"

namespace headlight {

namespace fs = std::filesystem;

struct Format;

/// What a scene says about how a model file is read.
struct ReadOptions {
  /// With null, the file's content and name decide the format.
  const Format* format = nullptr;
  /// The plate of a slicer's project: its number or name, or "all". Empty is the first.
  std::string plate;
  /// Only this clip is read, with the morph targets that it uses: clips can be most of a file.
  std::optional<Choice> animation;
  /// Without `animation`, the first clip is read, if there is one.
  bool playsFirstClip = false;
  std::optional<Choice> variant;
  std::optional<Choice> gltfScene;
  bool drawsSplatsAsPoints = false;
  /// The folder of the batch, suite or scene that names the model: see ModelPlace.
  std::optional<fs::path> project;
};

/// Finds and loads the files that a scene or a model names, each once.
class Assets : public Unpacker {
 public:
  Assets(Files& files, Log& log, AssetCache* cache = nullptr, KeptArchive* kept = nullptr)
      : Unpacker(files, log, kept), cache_(cache) {}

  /// Finds a scene's or a suite's model, whose path may go on into an archive.
  std::optional<fs::path> findModel(const fs::path& folder, const std::string& written,
                                    const Location& where);

  /// A texture that is missing or unreadable has no image, and a warning names it. An image is not decoded
  /// yet: see decodeTextures.
  Texture texture(const fs::path& folder, std::string_view written, const Location& where,
                  NamedBy namedBy = NamedBy::Input);
  /// A texture whose image lies within a model's file.
  Texture embeddedTexture(std::string_view bytes, const std::string& name, const Location& where);
  /// Warns, and gives a texture that holds the warning in place of an image.
  Texture lostTexture(const Location& where, const std::string& message);
  /// What `load` gives, or a lost texture if it throws InputError.
  Texture textureOrWarning(const Location& where, const std::function<Texture()>& load);

  /// The texture with a copy of its image whose levels are changed.
  Texture adjusted(Texture texture, Levels levels);

  /// With false, each texture is looked for as usual, but is a white pixel that takes no decoding.
  void setUsesTextures(bool uses) { usesTextures_ = uses; }
  bool usesTextures() const { return usesTextures_; }

  /// The images of all models and textures so far that come from files.
  std::vector<const TextureImage*> images() const;
  /// Decodes these on all cores. Each format has its own rules for a material that lacks a map. So if an
  /// image is damaged, `askAgain` is to ask for its models and textures once more. It gets them without any
  /// damaged image, and only the models that had one are read again.
  void decodeTextures(std::vector<const TextureImage*> wanted, const std::function<void()>& askAgain);

  /// A model or a shape comes prepared. The file must have been found or added to files(). Throws InputError.
  std::shared_ptr<const Model> model(const fs::path& path, const ReadOptions& reading,
                                     const PrepareOptions& options);
  std::shared_ptr<const Model> shape(const std::string& name, int detail, const PrepareOptions& options);

  /// Reads a file's model once more, with the file's own winding and without textures. It plays the clip with
  /// this index, or else the same as before. A built-in shape is returned as it is. Throws InputError.
  std::shared_ptr<const Model> readAgain(const std::shared_ptr<const Model>& earlier,
                                         std::optional<size_t> clip = {});

  /// What `load` makes of `file`, which may be empty, or what it made in an earlier job.
  template <typename T>
  std::shared_ptr<const T> cached(const std::string& key, const fs::path& file, size_t (*bytesOf)(const T&),
                                  const std::function<std::shared_ptr<const T>()>& load) {
    if (cache_ == nullptr) return load();
    return std::static_pointer_cast<const T>(
        cache_->get(key, splitAtArchive(file).first, files(), log(), [&] {
          const std::shared_ptr<const T> value = load();
          return AssetCache::Asset{value, [value, bytesOf] { return bytesOf(*value); }};
        }));
  }

 private:
  /// `name` is a file's or a shape's, and `how` is all else that decides what `load` gives.
  std::shared_ptr<const Model> prepared(const std::string& name, const fs::path& file, const std::string& how,
                                        const PrepareOptions& options, const std::function<Model()>& load);
  std::shared_ptr<const TextureImage> imageOf(std::string_view bytes, const Location& where,
                                              TextureImage::IfClear ifClear) const;
  /// The texture as a reader gets it. `where` is the place that names it.
  Texture handOut(const Texture& texture, const Location& where);

  std::map<std::string, std::shared_ptr<const Model>> models_;
  std::map<const Model*, ReadOptions> readings_;
  AssetCache* cache_;
  bool usesTextures_ = true;
  bool leavesOutDamage_ = false;
  /// The images that the reader at work has been given.
  std::vector<std::shared_ptr<const TextureImage>> handedOut_;
  /// Each file's texture, with and without `usesTextures_`, and the place that first named it.
  std::map<std::pair<fs::path, bool>, std::pair<Texture, Location>> textures_;
  std::map<std::shared_ptr<const TextureImage>,
           std::vector<std::pair<Levels, std::shared_ptr<const TextureImage>>>>
      adjusted_;
};

}  // namespace headlight
