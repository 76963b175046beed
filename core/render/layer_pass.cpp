#include "core/render/layer_pass.h"

#include "core/render/tiles.h"

namespace headlight {
namespace {

static_assert(outputLayers.size() <= 8, "GL 3.3 may have only 8 colour attachments");

/// From the attachment that is bound for reading.
void readTile(LayerImage& image, ivec2 corner, ivec2 size) {
  if (image.layer->type != PixelType::Rgb8) {
    glPixelStorei(GL_PACK_ROW_LENGTH, image.size.x);
    float* first = image.numbers.data() + static_cast<ptrdiff_t>(corner.y) * image.size.x + corner.x;
    glReadPixels(0, 0, size.x, size.y, GL_RED, GL_FLOAT, first);
    glPixelStorei(GL_PACK_ROW_LENGTH, 0);
    return;
  }
  // Rounded here, so that every driver gives the same byte.
  std::vector<vec4> colors(static_cast<size_t>(size.x) * static_cast<size_t>(size.y));
  glReadPixels(0, 0, size.x, size.y, GL_RGBA, GL_FLOAT, colors.data());
  const vec4* color = colors.data();
  for (int y = 0; y < size.y; ++y) {
    for (int x = 0; x < size.x; ++x) image.colors.at(corner.x + x, corner.y + y) = toPixel(*color++);
  }
}

}  // namespace

std::vector<LayerImage> LayerPass::draw(const Frame& frame, const std::vector<const Layer*>& layers,
                                        SurfacePainter& painter) {
  const ivec2 size = frame.settings.size;
  const View view(frame.camera);
  const DrawList list = makeDrawList(frame, view);
  const Tiles tiles(size);

  std::vector<LayerImage> images;
  gl::TargetSpec spec{.size = tiles.size, .depth = true};
  for (const Layer* layer : layers) {
    const bool isColor = layer->type == PixelType::Rgb8;
    LayerImage& image =
        images.emplace_back(LayerImage{.layer = layer, .size = size, .highestId = frame.objectCount});
    if (isColor) image.colors = Image(size, false);
    if (!isColor) image.numbers.resize(static_cast<size_t>(size.x) * static_cast<size_t>(size.y));
    spec.colors.push_back(isColor ? GL_RGBA32F : GL_R32F);
  }
  target_.require(spec);

  painter.beginLayers(frame, view, layers);
  for (const ivec2 corner : tiles.corners) {
    target_.clear(vec4(0));
    for (size_t i = 0; i < layers.size(); ++i) {
      const vec4 nothing(vec3(layers[i]->nothing), 1);
      glClearBufferfv(GL_COLOR, static_cast<GLint>(i), &nothing.x);
    }
    painter.setWindow({corner, tiles.size});
    painter.paintSolid(list, target_);
    for (size_t i = 0; i < images.size(); ++i) {
      glReadBuffer(GL_COLOR_ATTACHMENT0 + static_cast<GLenum>(i));
      readTile(images[i], corner, glm::min(tiles.size, size - corner));
    }
  }

  for (LayerImage& image : images) {
    if (image.layer->type != PixelType::Length) continue;
    for (float& length : image.numbers) {
      if (length != image.layer->nothing) length = static_cast<float>(length * view.worldUnitsPerViewUnit());
    }
  }
  return images;
}

}  // namespace headlight
