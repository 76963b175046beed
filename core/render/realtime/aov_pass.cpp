#include "core/render/realtime/aov_pass.h"

#include "core/base/parallel.h"
#include "core/render/realtime/sample_target.h"
#include "core/render/splats/splat_aovs.h"

namespace headlight {
namespace {

static_assert(aovTable.size() <= 8, "GL 3.3 may have only 8 colour attachments");

bool hasOneChannel(const Aov& aov) {
  return aov.type != PixelType::Rgb8 && aov.type != PixelType::Point;
}

/// Reads the attachment that is bound for reading.
void readTile(AovImage& tile) {
  if (hasOneChannel(*tile.aov))
    return glReadPixels(0, 0, tile.size.x, tile.size.y, GL_RED, GL_FLOAT, tile.numbers.data());
  // Colours are rounded here, so that every driver gives the same byte.
  std::vector<vec4> values(areaOf(tile.size));
  glReadPixels(0, 0, tile.size.x, tile.size.y, GL_RGBA, GL_FLOAT, values.data());
  for (size_t i = 0; i < values.size(); ++i) tile.set(i, values[i]);
}

/// Each pixel whose centre lies in a tile of the drawn frame takes the value that is there.
void placeTile(const AovImage& tile, ivec2 corner, const Lens& drawn, const LensWarp* warp, AovImage& image) {
  parallelFor(static_cast<size_t>(image.size.y), [&](size_t row) {
    for (ivec2 at(0, row); at.x < image.size.x; ++at.x) {
      const vec2 place = (warp != nullptr ? warp->sourceOf(at, vec2(0.5F), drawn) : vec2(at)) - vec2(corner);
      if (place.x >= 0 && place.y >= 0 && place.x < vec2(tile.size).x && place.y < vec2(tile.size).y)
        image.copy(indexIn(image.size, at), tile, indexIn(tile.size, place));
    }
  });
}

/// Turns what an AOV's function gives into what its file holds.
void toStoredValues(AovImage& image, const Frame& frame, const View& view) {
  const PixelType type = image.aov->type;
  image.highestId = type == PixelType::PartId ? frame.partCount : frame.objectCount;
  if (type == PixelType::Point) {
    const dmat4 viewToWorld = view.viewToWorld();
    for (size_t i = 0; i < areaOf(image.size); ++i) {
      if (image.pointAt(i) != vec3(image.aov->nothing))
        image.set(i, transformPoint(viewToWorld, image.pointAt(i)));
    }
    return;
  }
  for (float& value : image.numbers) {
    if (value == image.aov->nothing) continue;
    if (type == PixelType::Length) {
      value = static_cast<float>(value * view.worldUnitsPerViewUnit());
    } else {
      const Draw& draw = frame.draws.at(static_cast<size_t>(std::lround(value)) - 1);
      value = static_cast<float>(type == PixelType::PartId ? draw.partNumber : draw.objectNumber);
    }
  }
}

}  // namespace

std::vector<AovImage> AovPass::drawTile(const DrawList& list, const Window& window, ivec2 size,
                                        const std::vector<const Aov*>& aovs) {
  gl::TargetSpec spec{.size = window.size, .depth = true};
  for (const Aov* aov : aovs) spec.colors.push_back(hasOneChannel(*aov) ? GL_R32F : GL_RGBA32F);
  target_.require(spec);
  target_.clear(vec4(0));
  for (size_t i = 0; i < aovs.size(); ++i) {
    const vec4 nothing(vec3(aovs[i]->nothing), 1);
    glClearBufferfv(GL_COLOR, static_cast<GLint>(i), &nothing.x);
  }
  painter_.setWindow(window);
  painter_.paintSolid(list, target_);
  std::vector<AovImage> tiles;
  for (const Aov* aov : aovs) {
    glReadBuffer(GL_COLOR_ATTACHMENT0 + static_cast<GLenum>(tiles.size()));
    readTile(tiles.emplace_back(aov, size));
  }
  return tiles;
}

void AovPass::draw(const Frame& frame, const LensWarp* warp, Film& film) {
  std::vector<AovImage>& images = film.aovs();
  Frame drawn = warp != nullptr ? warp->pinholeFrame(frame, 1) : frame;
  // Each draw is numbered by itself, so that both its object and its part can be looked up afterwards.
  for (size_t i = 0; i < drawn.draws.size(); ++i) drawn.draws[i].objectNumber = i + 1;
  const View view(drawn.camera);
  const DrawList list = makeDrawList(drawn, view);
  std::optional<SplatRaster> splats;
  std::vector<const Aov*> needed(images.size());
  std::ranges::transform(images, needed.begin(), &AovImage::aov);
  if (drawn.hasSplats()) {
    splats.emplace(drawn, view);
    if (std::count(needed.begin(), needed.end(), aovNamed("depth")) == 0) needed.push_back(aovNamed("depth"));
  }

  painter_.beginAovs(drawn, view, needed);
  const std::vector<Tile> tiles = drawableTiles(drawn.settings.size);
  for (const auto& [corner, size] : tiles) {
    std::vector<AovImage> tile = drawTile(list, {corner, tiles[0].size}, size, needed);
    if (splats) addSplatsToAovs(tile, corner, *splats, drawn, view);
    for (size_t i = 0; i < images.size(); ++i) {
      if (tiles.size() == 1 && warp == nullptr) {
        images[i] = std::move(tile[i]);
      } else {
        placeTile(tile[i], corner, drawn.camera.lens, warp, images[i]);
      }
    }
  }
  for (AovImage& image : images) toStoredValues(image, frame, view);
}

}  // namespace headlight
