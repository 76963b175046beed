#include "core/image/codecs/exr_reader.h"

#include <ImfCRgbaFile.h>
#include <openexr.h>

#include <glm/gtc/packing.hpp>

#include "core/image/checks.h"
#include "core/image/codecs/exr_library.h"

namespace headlight {
namespace {

const LateLibrary& libopenexrCore() {
  static const LateLibrary library(OPENEXRCORE_LIBRARY);
  return library;
}

#define EXR_CORE(function) LATE_FUNCTION(libopenexrCore(), function)

}  // namespace

struct ExrReader::File {
  std::string_view bytes;
  Location where;
  std::unique_ptr<std::remove_pointer_t<exr_context_t>, void (*)(exr_context_t)> context{
      nullptr, [](exr_context_t file) {
        EXR_CORE(exr_finish)
        (&file);
      }};

  void check(exr_result_t result) const {
    if (result != EXR_ERR_SUCCESS) throw damagedImage(where);
  }

  exr_attr_box2i_t windowOf(int part) const {
    exr_attr_box2i_t window{};
    check(EXR_CORE(exr_get_data_window)(context.get(), part, &window));
    return window;
  }

  /// Each channel gets a plane of its own: the library's routes for interleaved ones assume their order.
  std::vector<float> planesOf(int part, const exr_chunk_info_t& chunk) const {
    exr_decode_pipeline_t pipeline{};
    exr_result_t result = EXR_CORE(exr_decoding_initialize)(context.get(), part, &chunk, &pipeline);
    const size_t area = areaOf(ivec2(chunk.width, chunk.height));
    const std::span channels(pipeline.channels, static_cast<size_t>(pipeline.channel_count));
    std::vector<float> planes(area * channels.size());
    for (size_t i = 0; i < channels.size(); ++i) {
      channels[i].user_data_type = EXR_PIXEL_FLOAT;
      channels[i].user_pixel_stride = channels[i].user_bytes_per_element = sizeof(float);
      channels[i].user_line_stride = chunk.width * channels[i].user_pixel_stride;
      channels[i].decode_to_ptr = reinterpret_cast<uint8_t*>(&planes[i * area]);
    }
    if (result == EXR_ERR_SUCCESS)
      result = EXR_CORE(exr_decoding_choose_default_routines)(context.get(), part, &pipeline);
    if (result == EXR_ERR_SUCCESS) result = EXR_CORE(exr_decoding_run)(context.get(), part, &pipeline);
    EXR_CORE(exr_decoding_destroy)(context.get(), &pipeline);
    check(result);
    return planes;
  }

  /// Visits each tile or block of rows with its corner, its size and its planes.
  template <typename VisitChunk>
  void forEachChunk(const Part& part, const VisitChunk& visit) const {
    exr_storage_t storage{};
    check(EXR_CORE(exr_get_storage)(context.get(), part.index, &storage));
    if (storage != EXR_STORAGE_SCANLINE && storage != EXR_STORAGE_TILED)
      throw InputError(where, "a deep EXR is not read; flatten it");
    const bool isTiled = storage == EXR_STORAGE_TILED;
    ivec2 step = part.size;
    check(isTiled ? EXR_CORE(exr_get_tile_sizes)(context.get(), part.index, 0, 0, &step.x, &step.y)
                  : EXR_CORE(exr_get_scanlines_per_chunk)(context.get(), part.index, &step.y));
    if (step.x < 1 || step.y < 1) throw damagedImage(where);
    step = glm::min(step, part.size);
    const int top = windowOf(part.index).min.y;
    for (ivec2 at(0); at.y < part.size.y; at.y += step.y) {
      for (at.x = 0; at.x < part.size.x; at.x += step.x) {
        exr_chunk_info_t chunk{};
        check(isTiled
                  ? EXR_CORE(exr_read_tile_chunk_info)(context.get(), part.index, at.x / step.x,
                                                       at.y / step.y, 0, 0, &chunk)
                  : EXR_CORE(exr_read_scanline_chunk_info)(context.get(), part.index, top + at.y, &chunk));
        const ivec2 size(chunk.width, chunk.height);
        if (size != glm::min(step, part.size - at)) throw damagedImage(where);
        visit(at, size, planesOf(part.index, chunk));
      }
    }
  }

  void forEachHalfPixel(ivec2 size, const Visit& visit) const {
    libopenexr().require(where, OPENEXR_PACKAGE);
    const Descriptor memory = memoryFile(bytes);
    const std::unique_ptr<ImfInputFile, int (*)(ImfInputFile*)> input(
        OPENEXR(ImfOpenInputFile)(pathOf(memory).c_str()), OPENEXR(ImfCloseInputFile));
    if (!input) throw damagedImage(where);
    // A damaged header may give each interface another window, and this one decides what is written to `row`.
    ivec2 first(0);
    ivec2 last(0);
    OPENEXR(ImfHeaderDataWindow)(OPENEXR(ImfInputHeader)(input.get()), &first.x, &first.y, &last.x, &last.y);
    if (dvec2(last) - dvec2(first) + 1.0 != dvec2(size)) throw damagedImage(where);
    if ((OPENEXR(ImfInputChannels)(input.get()) & (IMF_WRITE_RGB | IMF_WRITE_Y)) == 0)
      throw InputError(where, "the image has no R, G, B or Y channel; save it with a single layer");
    std::vector<ImfRgba> row(static_cast<size_t>(size.x));
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the library wants the address that x = 0 would have.
    auto* origin = reinterpret_cast<ImfRgba*>(reinterpret_cast<intptr_t>(row.data()) -
                                              first.x * intptr_t{sizeof(ImfRgba)});
    if (OPENEXR(ImfInputSetFrameBuffer)(input.get(), origin, 1, 0) == 0) throw damagedImage(where);
    for (ivec2 at(0); at.y < size.y; ++at.y) {
      if (OPENEXR(ImfInputReadPixels)(input.get(), first.y + at.y, first.y + at.y) == 0)
        throw damagedImage(where);
      for (at.x = 0; at.x < size.x; ++at.x) {
        const auto [r, g, b, a] = row[static_cast<size_t>(at.x)];
        const vec4 rgba = glm::unpackHalf(glm::u16vec4(r, g, b, a));
        visit(at, {&rgba.r, 4});
      }
    }
  }
};

ExrReader::ExrReader(std::string_view bytes, Location where) : file_(std::make_unique<File>()) {
  libopenexrCore().require(where, OPENEXR_PACKAGE);
  file_->bytes = bytes;
  file_->where = std::move(where);
  exr_context_initializer_t options = EXR_DEFAULT_CONTEXT_INITIALIZER;
  options.user_data = &file_->bytes;
  options.error_handler_fn = [](exr_const_context_t, exr_result_t, const char*) {
  };  // Otherwise OpenEXR would print.
  options.size_fn = [](exr_const_context_t, void* all) {
    return static_cast<int64_t>(static_cast<std::string_view*>(all)->size());
  };
  options.read_fn = [](exr_const_context_t, void* all, void* out, uint64_t size, uint64_t at,
                       exr_stream_error_func_ptr_t) {
    const std::string_view file = *static_cast<std::string_view*>(all);
    return static_cast<int64_t>(at < file.size() ? file.copy(static_cast<char*>(out), size, at) : 0);
  };
  exr_context_t context = nullptr;
  file_->check(EXR_CORE(exr_start_read)(&context, "image", &options));
  file_->context.reset(context);
}

ExrReader::~ExrReader() = default;

int ExrReader::partCount() const {
  int count = 0;
  file_->check(EXR_CORE(exr_get_count)(file_->context.get(), &count));
  return count;
}

ExrReader::Part ExrReader::part(int index) const {
  const exr_attr_chlist_t* list = nullptr;
  exr_compression_t compression{};
  file_->check(EXR_CORE(exr_get_channels)(file_->context.get(), index, &list));
  file_->check(EXR_CORE(exr_get_compression)(file_->context.get(), index, &compression));
  const auto [first, last] = file_->windowOf(index);
  Part part{.index = index,
            .size = glm::min(dvec2(last.x, last.y) - dvec2(first.x, first.y) + 1.0, 1e9),
            .asHalves = compression >= EXR_COMPRESSION_B44};
  for (const auto& channel : std::span(list->entries, static_cast<size_t>(list->num_channels))) {
    part.channels.emplace_back(channel.name.str);
    part.asHalves = part.asHalves || channel.x_sampling != 1 || channel.y_sampling != 1;
  }
  checkImageSize(part.size, file_->bytes.size() * 4 / std::max<size_t>(part.channels.size(), 4),
                 file_->where);
  if (static_cast<size_t>(part.size.x) * part.channels.size() * sizeof(float) > INT32_MAX)
    throw damagedImage(file_->where);
  return part;
}

void ExrReader::forEachPixel(const Part& part, const std::vector<std::string>& names,
                             const Visit& visit) const {
  if (part.asHalves) return file_->forEachHalfPixel(part.size, visit);
  std::vector<size_t> places;
  places.reserve(names.size());
  for (const std::string& name : names)
    places.push_back(static_cast<size_t>(std::ranges::find(part.channels, name) - part.channels.begin()));
  std::vector<float> values(names.size(), 1);
  file_->forEachChunk(part, [&](ivec2 corner, ivec2 size, const std::vector<float>& planes) {
    for (ivec2 at(0); at.y < size.y; ++at.y) {
      for (at.x = 0; at.x < size.x; ++at.x) {
        for (size_t i = 0; i < places.size(); ++i) {
          if (places[i] < part.channels.size())
            values[i] = planes[places[i] * areaOf(size) + indexIn(size, at)];
        }
        visit(corner + at, values);
      }
    }
  });
}

}  // namespace headlight
