// MP4 and WebM, through ffmpeg as a child process. No text of the user's reaches its command line.
#include <sys/mman.h>

#include "core/base/system/child_process.h"
#include "core/base/text/strings.h"
#include "core/image/animation/sequence_writer.h"

namespace headlight {
namespace {

/// x264 and libvpx have this limit on a side, and ffmpeg has the one on the area with its padding.
void checkVideoSize(const SequenceSpec& spec) {
  constexpr int longestSide = 16'384;
  if (largest(spec.size) <= longestSide && areaOf(spec.size + 129) < INT32_MAX / 8) return;
  throw InputError({spec.output.string()},
                   "{}x{} is past a video's limit of {} pixels a side and 264 million pixels; lower --size",
                   spec.size.x, spec.size.y, longestSide);
}

fs::path requireFfmpeg() {
  if (const auto program = findProgram("ffmpeg")) return *program;
  throw MachineError(
      "video needs ffmpeg, which is not on PATH; install it ('apt-get install ffmpeg'), or write a .gif, "
      ".apng or .webp");
}

/// ffmpeg ends with status 0 after some failures to write, and reports those only in words. Other words, such
/// as a library's complaint as it is loaded, cost the video nothing.
bool tellsOfLoss(const std::string& messages) {
  const std::string text = lowered(messages);
  constexpr auto signs = std::to_array<std::string_view>(
      {"error writing", "error closing", "error muxing", "error submitting", "write_frame()", "write error",
       "conversion failed", "no space left", "file too large", "quota exceeded", "input/output error"});
  return std::any_of(signs.begin(), signs.end(),
                     [&](std::string_view sign) { return text.find(sign) != std::string::npos; });
}

/// A codec's constant rate factor falls evenly from its worst at quality 0, through its usual one at 85.
long rateFactor(const SequenceSpec& spec, double worst, double usual) {
  return std::lround(std::lerp(worst, usual, spec.quality.value_or(85) / 85.0));
}

class VideoWriter : public SequenceWriter {
 public:
  VideoWriter(const SequenceSpec& spec, const fs::path& ffmpeg, ivec2 codedSize, const std::string& codec,
              Files& files, Log& log)
      : output_(spec.output),
        log_(log),
        codedSize_(codedSize),
        file_(files.create(spec.output)),
        messages_(memfd_create("ffmpeg", MFD_CLOEXEC)) {
    // Untagged video is decoded with a guessed matrix, which shifts its colours. ffmpeg takes the tags
    // from its options up to version 7.0, and from the frames since 7.1.
    const std::string arguments = fmt::format(
        "-nostdin -loglevel error -y -f rawvideo -pix_fmt rgba -video_size {}x{} -framerate {} -i pipe:0 "
        "-vf scale=out_color_matrix=bt709:out_range=tv:flags=accurate_rnd+full_chroma_int,"
        "setparams=colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1:range=tv -colorspace bt709 "
        "-color_primaries bt709 -color_trc iec61966-2-1 -color_range tv -fflags +bitexact -flags +bitexact "
        "-metadata:s:v handler_name={} {} /proc/self/fd/3",
        codedSize.x, codedSize.y, spec.fps, makersMark, codec);
    auto [ours, theirs] = makeChannel();
    frames_ = std::move(ours);
    ffmpeg_ = std::make_unique<ChildProcess>(
        ffmpeg, split(arguments, ' '),
        std::vector{theirs.get(), messages_.get(), messages_.get(), file_->descriptor()});
  }

  /// Raw pixels, with the last column and row repeated where the coded size is larger.
  std::string encode(const Image& frame) const override {
    std::string raw;
    raw.reserve(areaOf(codedSize_) * sizeof(Pixel));
    for (int y = 0; y < codedSize_.y; ++y) {
      const std::string_view row(reinterpret_cast<const char*>(frame.row(std::min(y, frame.height - 1))),
                                 static_cast<size_t>(frame.width) * sizeof(Pixel));
      raw += row;
      if (codedSize_.x > frame.width) raw += row.substr(row.size() - sizeof(Pixel));
    }
    return raw;
  }

  void append(size_t /*index*/, std::string_view raw) override {
    if (!writeAll(frames_.get(), raw)) fail(ffmpeg_->kill());
  }

  void finish() override {
    frames_ = Descriptor();
    const std::string ending = ffmpeg_->wait();
    if (!ending.empty() || tellsOfLoss(messages()) || lseek(file_->descriptor(), 0, SEEK_END) == 0)
      fail(ending);
    if (!messages().empty()) log_.note({output_.string()}, "ffmpeg said {}", quote(messages()));
    file_->commit();
  }

 private:
  std::string messages() const { return replaced(trimmed(readFromStart(messages_)), "\n", " / "); }

  [[noreturn]] void fail(const std::string& ending) const {
    throw MachineError(
        "ffmpeg did not write {} ({}): {}; check for free space, and that it has libx264 and libvpx",
        output_.string(), ending.empty() ? "it stopped early" : ending, quote(messages()));
  }

  fs::path output_;
  Log& log_;
  ivec2 codedSize_;
  std::unique_ptr<OutputFile> file_;
  Descriptor messages_;
  Descriptor frames_;
  std::unique_ptr<ChildProcess> ffmpeg_;
};

}  // namespace

std::unique_ptr<SequenceWriter> openMp4(const SequenceSpec& spec, Files& files, Log& log) {
  const Location where{spec.output.string()};
  if (spec.hasAlpha)
    throw InputError(where, "MP4 has no transparency; write a .webm, or give --background a colour");
  checkVideoSize(spec);
  const ivec2 even = (spec.size + 1) / 2 * 2;
  if (even != spec.size) log.note(where, "H.264 needs even sides, so the video is {}x{}", even.x, even.y);
  return std::make_unique<VideoWriter>(
      spec, requireFfmpeg(), even,
      fmt::format("-c:v libx264 -preset fast -crf {} -threads 4 -pix_fmt yuv420p -movflags +faststart -f mp4",
                  rateFactor(spec, 51, 17)),
      files, log);
}

std::unique_ptr<SequenceWriter> openWebm(const SequenceSpec& spec, Files& files, Log& log) {
  checkVideoSize(spec);
  return std::make_unique<VideoWriter>(
      spec, requireFfmpeg(), spec.size,
      fmt::format("-c:v libvpx-vp9 -crf {} -b:v 0 -cpu-used 5 -row-mt 1 -threads 4 -pix_fmt {} -f webm",
                  rateFactor(spec, 63, 22), spec.hasAlpha ? "yuva420p" : "yuv420p"),
      files, log);
}

}  // namespace headlight
