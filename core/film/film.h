#pragma once

#include <filesystem>
#include <functional>
#include <optional>

#include "core/film/aov.h"
#include "core/film/develop.h"
#include "core/film/tiles.h"

namespace headlight {

/// What becomes of a picture's light. For a display it is developed a tile at a time, and only the 8-bit
/// picture is kept. Linear light is kept whole.
enum class Medium { Display, Linear };

Medium mediumFor(const std::filesystem::path& name);

struct FilmSpec {
  /// A Film with no colour medium holds only AOVs.
  std::optional<Medium> color = Medium::Display;
  std::vector<const Aov*> aovs;
};

/// One picture's light and its AOVs, which an Integrator fills. It knows nothing of GL.
class Film {
 public:
  /// A linear Film is the mean of `exposures` pictures, which are stored on it one after another.
  Film(const Settings& settings, const FilmSpec& spec, int exposures = 1);

  ivec2 size() const { return size_; }
  bool hasColor() const { return medium_.has_value(); }
  bool isLinear() const { return medium_ == Medium::Linear; }
  std::vector<AovImage>& aovs() { return aovs_; }

  // These take and give light on a linear Film, and developed samples on any other.
  FilmSample background() const;
  FilmSample at(size_t pixel) const {
    if (isLinear()) return light_[pixel];
    const vec4 color = premultiplied(picture_.pixels[pixel]);
    return {color, color.a};
  }
  /// Stores a run of pixels in one row. Each is a sum of samples whose weights add up to `weight`.
  void store(ivec2 first, std::span<const FilmSample> sums, float weight = 1);

  /// Fills picture() from a linear Film's light, with no tone map, as its EXR has none. Call it last.
  void develop();
  const Image& picture() const& { return picture_; }
  Image picture() && { return std::move(picture_); }
  /// Returns a linear Film's light as an EXR file. Throws MachineError, which names `output`.
  std::string encodeExr(const std::filesystem::path& output) const;

 private:
  friend class FilmTile;

  ivec2 size_;
  std::optional<Medium> medium_;
  ToneMap toneMap_;
  bool hasAlpha_;
  Pixel background_;
  float exposureShare_;
  std::vector<FilmSample> light_;
  Image picture_;
  std::vector<AovImage> aovs_;
};

/// Gathers the edge samples of one tile, and stores their mean on the Film. For a display each is developed
/// before it is averaged, which keeps a bright edge smooth.
class FilmTile {
 public:
  /// Fills a row of samples, which is counted from the tile's top.
  using ReadRow = std::function<void(int row, std::span<FilmSample> samples)>;

  FilmTile(Film& film, const Tile& area) : film_(film), area_(area) {}

  const Tile& area() const { return area_; }

  // Each of these gives every pixel `scale` × `scale` more samples. A tile takes only one of the two kinds.
  void addLight(int scale, const ReadRow& readRow);
  void addDeveloped(int scale, std::span<const DeepPixel> samples);
  /// A shortcut for an opaque display Film: a rasteriser that develops and averages its own samples writes
  /// its pixels here, and adds none. They start as the background, and a row is as long as the Film's.
  Pixel* developedPixels() { return &film_.picture_.at(area_.corner.x, area_.corner.y); }

  /// Lays an sRGB colour, with its alpha multiplied in, over all samples of a pixel of the picture.
  void layOver(ivec2 pixel, const vec4& color);
  void store();

 private:
  template <typename Read>
  void add(int scale, float weightEach, const Read& read);

  Film& film_;
  Tile area_;
  /// Each row is made by the thread that first fills it. There are none for the shortcut.
  std::vector<std::vector<FilmSample>> sums_;
  float weight_ = 0;
  bool isDeveloped_ = true;
};

}  // namespace headlight
