#include <gif_lib.h>

#include "core/image/checks.h"
#include "core/image/frames/frame_reader.h"

namespace headlight {
namespace {

class GifFrames : public FrameReader {
 public:
  GifFrames(std::string_view bytes, const Location& where) : rest_(bytes), where_(where) {
    const auto feed = [](GifFileType* gif, GifByteType* out, int wanted) {
      std::string_view& rest = *static_cast<std::string_view*>(gif->UserData);
      const size_t given = rest.copy(reinterpret_cast<char*>(out), static_cast<size_t>(wanted));
      rest.remove_prefix(given);
      return static_cast<int>(given);
    };
    int error = 0;
    gif_.reset(DGifOpen(&rest_, feed, &error));
    if (!gif_) throw damagedImage(where);
    checkImageSize({gif_->SWidth, gif_->SHeight}, bytes.size(), where);
    canvas_ = Image({gif_->SWidth, gif_->SHeight}, true, Pixel(0));
  }

  std::optional<StoredFrame> next() override {
    GraphicsControlBlock control{.TransparentColor = NO_TRANSPARENT_COLOR};
    for (GifRecordType type = UNDEFINED_RECORD_TYPE; type != IMAGE_DESC_RECORD_TYPE;) {
      // Some writers leave out the trailer.
      if (rest_.empty() && gif_->ImageCount > 0) return std::nullopt;
      check(DGifGetRecordType(gif_.get(), &type));
      if (type == EXTENSION_RECORD_TYPE) readExtension(control);
      if (type == TERMINATE_RECORD_TYPE) rest_ = {};
    }
    check(DGifGetImageDesc(gif_.get()));
    StoredFrame frame{.image = canvas_, .delay = control.DelayTime / 100.0, .plays = plays_};
    draw(control, frame.image);
    return frame;
  }

 private:
  void check(int status) const {
    if (status == GIF_ERROR) throw damagedImage(where_);
  }

  void readExtension(GraphicsControlBlock& control) {
    int code = 0;
    GifByteType* block = nullptr;
    check(DGifGetExtension(gif_.get(), &code, &block));
    if (code == GRAPHICS_EXT_FUNC_CODE && block != nullptr)
      check(DGifExtensionToGCB(block[0], block + 1, &control));
    while (block != nullptr) {
      check(DGifGetExtensionNext(gif_.get(), &block));
      if (code != APPLICATION_EXT_FUNC_CODE || block == nullptr || block[0] != 3 || block[1] != 1) continue;
      const int repeats = load<uint16_t>(block + 2);
      plays_ = repeats == 0 ? 0 : repeats + 1;
    }
  }

  /// The rows of a frame, in the order in which they are stored.
  static std::vector<int> rowsOf(const GifImageDesc& frame) {
    std::vector<int> rows;
    for (const ivec2 pass :
         frame.Interlace ? std::vector<ivec2>{{0, 8}, {4, 8}, {2, 4}, {1, 2}} : std::vector<ivec2>{{0, 1}}) {
      for (int y = pass[0]; y < frame.Height; y += pass[1]) rows.push_back(frame.Top + y);
    }
    return rows;
  }

  /// Draws the frame into `shown`, and leaves the canvas as the next frame finds it.
  void draw(const GraphicsControlBlock& control, Image& shown) {
    const GifImageDesc& frame = gif_->Image;
    const ColorMapObject* palette = frame.ColorMap != nullptr ? frame.ColorMap : gif_->SColorMap;
    if (palette == nullptr || frame.Width == 0 || frame.Height == 0) throw damagedImage(where_);
    std::vector<GifPixelType> indices(static_cast<size_t>(frame.Width));
    for (const int y : rowsOf(frame)) {
      check(DGifGetLine(gif_.get(), indices.data(), frame.Width));
      for (int x = frame.Left; y < shown.height && x < std::min(frame.Left + frame.Width, shown.width); ++x) {
        const int index = indices[static_cast<size_t>(x - frame.Left)];
        const GifColorType color = index < palette->ColorCount ? palette->Colors[index] : GifColorType{};
        if (index != control.TransparentColor) shown.at(x, y) = {color.Red, color.Green, color.Blue, 255};
        if (control.DisposalMode != DISPOSE_PREVIOUS)
          canvas_.at(x, y) = control.DisposalMode == DISPOSE_BACKGROUND ? Pixel(0) : shown.at(x, y);
      }
    }
  }

  std::string_view rest_;
  Location where_;
  std::unique_ptr<GifFileType, void (*)(GifFileType*)> gif_{
      nullptr, [](GifFileType* gif) { DGifCloseFile(gif, nullptr); }};
  Image canvas_;
  int plays_ = 1;
};

}  // namespace

std::unique_ptr<FrameReader> readGifFrames(std::string_view bytes, const Location& where) {
  return std::make_unique<GifFrames>(bytes, where);
}

}  // namespace headlight
