// A page that holds every frame as WebP, and shows one at a time. No text of the user's reaches it.
#include "core/base/embedded.h"
#include "core/base/text/base64.h"
#include "core/image/animation/sequence_writer.h"
#include "core/image/codecs/webp.h"

namespace headlight {
namespace {

class ViewerWriter : public SequenceWriter {
 public:
  ViewerWriter(const SequenceSpec& spec, Files& files) : spec_(spec), file_(files.create(spec.output)) {
    constexpr std::string_view slot = "<!-- frames -->\n";
    const std::string_view page = embeddedFile("viewer.html");
    rest_ = page.substr(page.find(slot) + slot.size());
    file_->write(page.substr(0, page.find(slot)));
    file_->write(fmt::format(R"(<div id="frames" data-loops="{}" data-turns-right="{}">)"
                             "\n",
                             spec.loops, spec.turnsRight));
  }

  std::string encode(const Image& frame) const override { return toBase64(encodeWebp(frame, spec_.quality)); }

  void append(size_t index, std::string_view base64) override {
    file_->write(fmt::format(R"(<img alt="" width="{}" height="{}"{} src="data:image/webp;base64,{}">)"
                             "\n",
                             spec_.size.x, spec_.size.y, index == 0 ? "" : " hidden", base64));
  }

  void finish() override {
    file_->write("</div>\n" + std::string(rest_));
    file_->commit();
  }

 private:
  SequenceSpec spec_;
  std::unique_ptr<OutputFile> file_;
  std::string_view rest_;
};

}  // namespace

std::unique_ptr<SequenceWriter> openViewer(const SequenceSpec& spec, Files& files, Log& /*log*/) {
  checkWebpSize(spec.size, {spec.output.string()});
  return std::make_unique<ViewerWriter>(spec, files);
}

}  // namespace headlight
