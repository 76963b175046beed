#pragma once

#include <memory>
#include <optional>

#include "core/base/binary/bytes.h"
#include "core/base/log.h"
#include "core/image/image.h"

// A file's frames at its own depth, for comparing it. All of these throw InputError.
namespace headlight {

/// An image of values that 8 bits cannot hold, row by row from the top, with each pixel's channels together.
struct NumberImage {
  enum class Kind {
    /// RGBA of 16 bits.
    Levels,
    /// An EXR's channels, with any R, G, B and A first.
    Light,
    Array
  };

  Kind kind = Kind::Array;
  ivec2 size{0};
  size_t channels = 1;
  /// The array's shape or the channels' names. Only images with the same layout can be compared.
  std::string layout;
  bool isWhole = false;
  std::string bytes;
  size_t itemSize = 0;
  double (*read)(const char* item) = nullptr;

  template <typename Number>
  void storeAs() {
    isWhole = std::is_integral_v<Number>;
    itemSize = sizeof(Number);
    read = [](const char* item) { return static_cast<double>(load<Number>(item, std::endian::native)); };
  }
  /// Takes NumPy's name for a type, such as "f4". False for one that is no plain real number.
  bool storeAsType(std::string_view type);
  double at(size_t pixel, size_t channel) const {
    return read(&bytes[(pixel * channels + channel) * itemSize]);
  }
};

struct StoredFrame {
  /// The frame in 8 bits. It is empty if the frame has `numbers`.
  Image image;
  std::optional<NumberImage> numbers;
  /// In an animation, the seconds for which the frame shows, and how often the animation plays, where 0 is
  /// for ever.
  std::optional<double> delay;
  int plays = 0;
};

/// An animation's frames come whole, as a viewer shows them.
class FrameReader {
 public:
  virtual ~FrameReader() = default;

  /// Gives the next frame, or nothing after the last. Every file has at least one.
  virtual std::optional<StoredFrame> next() = 0;
};

/// Opens any image or .npy, which it knows by its content. The bytes must outlive the reader.
std::unique_ptr<FrameReader> readFrames(std::string_view bytes, const Location& where, Log& log);
std::unique_ptr<FrameReader> oneFrame(StoredFrame frame);

std::unique_ptr<FrameReader> readGifFrames(std::string_view bytes, const Location& where);
std::unique_ptr<FrameReader> readApngFrames(std::string_view bytes, const Location& where);
std::unique_ptr<FrameReader> readWebpFrames(std::string_view bytes, const Location& where);
/// Each page or part of the file is a frame.
std::unique_ptr<FrameReader> readTiffFrames(std::string_view bytes, const Location& where);
std::unique_ptr<FrameReader> readExrFrames(std::string_view bytes, const Location& where, Log& log);
NumberImage levelsOf(const DeepImage& deep);
NumberImage decodeNpy(std::string_view bytes, const Location& where);

}  // namespace headlight
