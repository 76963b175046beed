// Every channel of an EXR as floats, through OpenEXR's core library.
#include <openexr.h>

#include "core/base/system/late_library.h"
#include "core/base/text/strings.h"
#include "core/image/codecs/decode.h"
#include "core/image/codecs/exr.h"
#include "core/image/frames/frame_reader.h"

namespace headlight {
namespace {

const LateLibrary& libopenexrCore() {
  static const LateLibrary library(OPENEXRCORE_LIBRARY);
  return library;
}

#define EXR_CORE(function) LATE_FUNCTION(libopenexrCore(), function)

/// With an alpha of 1 where the file has none.
NumberImage lightImage(ivec2 size, const std::vector<std::string>& names) {
  NumberImage image{NumberImage::Kind::Light, size, names.size(),
                    "the channels " + quotedList(names, names.size())};
  image.storeAs<float>();
  const std::vector<float> ones(areaOf(size) * names.size(), 1);
  image.bytes.assign(reinterpret_cast<const char*>(ones.data()), ones.size() * sizeof(float));
  return image;
}

class ExrFrames : public FrameReader {
 public:
  ExrFrames(std::string_view bytes, const Location& where, Log& log)
      : bytes_(bytes), where_(where), log_(log) {
    libopenexrCore().require(where, "libopenexr-3-1-30");
    exr_context_initializer_t options = EXR_DEFAULT_CONTEXT_INITIALIZER;
    options.user_data = &bytes_;
    options.error_handler_fn = [](exr_const_context_t, exr_result_t, const char*) {};  // Or it would print.
    options.size_fn = [](exr_const_context_t, void* all) {
      return static_cast<int64_t>(static_cast<std::string_view*>(all)->size());
    };
    options.read_fn = [](exr_const_context_t, void* all, void* out, uint64_t size, uint64_t at,
                         exr_stream_error_func_ptr_t) {
      const std::string_view file = *static_cast<std::string_view*>(all);
      return static_cast<int64_t>(at < file.size() ? file.copy(static_cast<char*>(out), size, at) : 0);
    };
    exr_context_t file = nullptr;
    check(EXR_CORE(exr_start_read)(&file, "image", &options));
    file_.reset(file);
    check(EXR_CORE(exr_get_count)(file, &partCount_));
  }

  std::optional<StoredFrame> next() override {
    if (part_ + 1 >= partCount_) return std::nullopt;
    ++part_;
    const exr_attr_chlist_t* list = nullptr;
    exr_compression_t compression{};
    check(EXR_CORE(exr_get_data_window)(file_.get(), part_, &window_));
    check(EXR_CORE(exr_get_channels)(file_.get(), part_, &list));
    check(EXR_CORE(exr_get_compression)(file_.get(), part_, &compression));
    const ivec2 size =
        glm::min(dvec2(window_.max.x, window_.max.y) - dvec2(window_.min.x, window_.min.y) + 1.0, 1e9);
    const std::span channels(list->entries, static_cast<size_t>(list->num_channels));
    checkImageSize(size, bytes_.size() * 4 / std::max<size_t>(channels.size(), 4), where_);
    const auto isSparse = [](const exr_attr_chlist_entry_t& channel) {
      return channel.x_sampling != 1 || channel.y_sampling != 1;
    };
    StoredFrame frame;
    const bool isForCore =
        compression < EXR_COMPRESSION_B44 && std::none_of(channels.begin(), channels.end(), isSparse);
    frame.numbers = isForCore ? readChannels(size, channels) : readColors(size);
    return frame;
  }

 private:
  void check(exr_result_t result) const {
    if (result != EXR_ERR_SUCCESS) throw damagedImage(where_);
  }

  /// The core library of OpenEXR 3.1 does not have all of the lossy forms.
  NumberImage readColors(ivec2 size) {
    log_.note(where_,
              "it is lossy or subsampled, so only the colour and alpha of its first part are compared, as "
              "half floats");
    partCount_ = 0;
    NumberImage image = lightImage(size, {"R", "G", "B", "A"});
    const std::vector<vec4> light = decodeExrLight(bytes_, where_);
    if (light.size() != areaOf(size)) throw damagedImage(where_);
    image.bytes.assign(reinterpret_cast<const char*>(light.data()), image.bytes.size());
    return image;
  }

  NumberImage readChannels(ivec2 size, std::span<const exr_attr_chlist_entry_t> channels) {
    names_.clear();
    for (const exr_attr_chlist_entry_t& channel : channels) names_.emplace_back(channel.name.str);
    const auto has = [&](const char* name) { return std::count(names_.begin(), names_.end(), name) > 0; };
    if (has("R") && has("G") && has("B")) {
      std::erase_if(names_, [](const std::string& name) { return isOneOf(name, "R G B A"); });
      names_.insert(names_.begin(), {"R", "G", "B", "A"});
    }
    NumberImage image = lightImage(size, names_);
    if (image.bytes.size() / static_cast<size_t>(size.y) > INT32_MAX) throw damagedImage(where_);

    exr_storage_t storage{};
    check(EXR_CORE(exr_get_storage)(file_.get(), part_, &storage));
    if (storage != EXR_STORAGE_SCANLINE && storage != EXR_STORAGE_TILED)
      throw InputError(where_, "a deep EXR cannot be compared; flatten it");
    const bool isTiled = storage == EXR_STORAGE_TILED;
    ivec2 step = size;
    check(isTiled ? EXR_CORE(exr_get_tile_sizes)(file_.get(), part_, 0, 0, &step.x, &step.y)
                  : EXR_CORE(exr_get_scanlines_per_chunk)(file_.get(), part_, &step.y));
    if (step.x < 1 || step.y < 1) throw damagedImage(where_);
    step = glm::min(step, size);
    for (ivec2 at(0); at.y < size.y; at.y += step.y) {
      for (at.x = 0; at.x < size.x; at.x += step.x) {
        exr_chunk_info_t chunk{};
        check(isTiled
                  ? EXR_CORE(exr_read_tile_chunk_info)(file_.get(), part_, at.x / step.x, at.y / step.y, 0, 0,
                                                       &chunk)
                  : EXR_CORE(exr_read_scanline_chunk_info)(file_.get(), part_, window_.min.y + at.y, &chunk));
        if (ivec2(chunk.width, chunk.height) != glm::min(step, size - at)) throw damagedImage(where_);
        readChunk(chunk, at, image);
      }
    }
    return image;
  }

  void readChunk(const exr_chunk_info_t& chunk, ivec2 corner, NumberImage& image) const {
    exr_decode_pipeline_t pipeline{};
    exr_result_t result = EXR_CORE(exr_decoding_initialize)(file_.get(), part_, &chunk, &pipeline);
    // Each channel gets a plane of its own: the library's routes for interleaved ones assume their order.
    const ivec2 size(chunk.width, chunk.height);
    const std::span channels(pipeline.channels, static_cast<size_t>(pipeline.channel_count));
    std::vector<float> planes(areaOf(size) * channels.size());
    for (size_t i = 0; i < channels.size(); ++i) {
      channels[i].user_data_type = EXR_PIXEL_FLOAT;
      channels[i].user_pixel_stride = channels[i].user_bytes_per_element = sizeof(float);
      channels[i].user_line_stride = size.x * channels[i].user_pixel_stride;
      channels[i].decode_to_ptr = reinterpret_cast<uint8_t*>(&planes[i * areaOf(size)]);
    }
    if (result == EXR_ERR_SUCCESS)
      result = EXR_CORE(exr_decoding_choose_default_routines)(file_.get(), part_, &pipeline);
    if (result == EXR_ERR_SUCCESS) result = EXR_CORE(exr_decoding_run)(file_.get(), part_, &pipeline);
    const float* value = planes.data();
    for (const exr_coding_channel_info_t& channel : channels) {
      const auto own =
          static_cast<size_t>(std::find(names_.begin(), names_.end(), channel.channel_name) - names_.begin());
      for (ivec2 at(0); at.y < size.y && own < image.channels; ++at.y) {
        for (at.x = 0; at.x < size.x; ++at.x)
          std::memcpy(&image.bytes[(indexIn(image.size, corner + at) * image.channels + own) * sizeof(float)],
                      value++, sizeof(float));
      }
    }
    EXR_CORE(exr_decoding_destroy)(file_.get(), &pipeline);
    check(result);
  }

  std::string_view bytes_;
  Location where_;
  Log& log_;
  std::unique_ptr<std::remove_pointer_t<exr_context_t>, void (*)(exr_context_t)> file_{
      nullptr, [](exr_context_t file) {
        EXR_CORE(exr_finish)
        (&file);
      }};
  int partCount_ = 0;
  int part_ = -1;
  exr_attr_box2i_t window_{};
  std::vector<std::string> names_;
};

}  // namespace

std::unique_ptr<FrameReader> readExrFrames(std::string_view bytes, const Location& where, Log& log) {
  return std::make_unique<ExrFrames>(bytes, where, log);
}

}  // namespace headlight
