// The Point Cloud Library's PCD: text, binary, and binary packed by LZF.
#include <liblzf/lzf.h>

#include "core/base/binary/bytes.h"
#include "core/base/late_library.h"
#include "core/base/text/text.h"
#include "core/formats/formats.h"
#include "core/formats/line_scanner.h"
#include "core/formats/points/cloud_builder.h"

namespace headlight {
namespace {

struct PcdField {
  std::string name;
  size_t size = 4;
  /// 'f', 'i' or 'u'.
  char type = 'f';
  size_t count = 1;

  double valueAt(const char* bytes) const {
    if (type == 'f') return size == 4 ? load<float>(bytes) : load<double>(bytes);
    uint64_t bits = 0;
    std::memcpy(&bits, bytes, size);
    const size_t unused = 64 - size * 8;
    return type == 'u' ? static_cast<double>(bits)
                       : static_cast<double>(static_cast<int64_t>(bits << unused) >> unused);
  }
};

class PcdReader {
 public:
  PcdReader(const ModelSource& source, std::string_view bytes) : source_(source), rest_(bytes) {
    readHeader();
  }

  bool isText() const { return encoding_ == "ascii"; }

  Model read() {
    position_ = columnsOf("x", "y", "z");
    if (!position_)
      throw InputError(source_.at(), "its FIELDS have no x, y and z; export it again with them");
    normal_ = columnsOf("normal_x", "normal_y", "normal_z");
    color_ = columnsOf("r", "g", "b");
    for (size_t i = 0; i < fields_.size(); ++i) {
      if (fields_[i].name == "rgb" || fields_[i].name == "rgba") packedColor_ = i;
    }
    row_.resize(fields_.size());
    if (isText()) {
      readText();
    } else {
      readBinary();
    }
    return cloud_.finish();
  }

 private:
  using Columns = std::optional<std::array<size_t, 3>>;

  void readHeader() {
    if (rest_.starts_with("\xEF\xBB\xBF")) rest_.remove_prefix(3);
    while (encoding_.empty()) {
      if (rest_.empty())
        throw InputError(source_.at(lines_),
                         "the header has no DATA line; the file is cut short or not PCD, so copy it again");
      const size_t end = std::min(rest_.find('\n'), rest_.size() - 1);
      LineScanner line(rest_.substr(0, end + 1), source_.path.string(), source_.log(), lines_++);
      rest_.remove_prefix(end + 1);
      if (line.nextLine()) readStatement(line);
    }
    if (!count_) count_ = width_ * height_;
  }

  static size_t readCount(LineScanner& line, std::string_view what, size_t least, size_t most) {
    const long long value = line.integer(what);
    if (value < static_cast<long long>(least) || value > static_cast<long long>(most))
      throw InputError(line.here(), "{} is {}, and must be from {} to {}; export it again", what, value,
                       least, most);
    return static_cast<size_t>(value);
  }

  void readStatement(LineScanner& line) {
    const std::string keyword = lowered(line.word());
    while ((keyword == "fields" || keyword == "columns") && !line.atLineEnd())
      fields_.push_back({lowered(line.word())});
    for (size_t i = 0; i < fields_.size() && (keyword == "size" || keyword == "type" || keyword == "count");
         ++i) {
      if (keyword == "size") fields_[i].size = readCount(line, "a SIZE", 1, 8);
      if (keyword == "count") fields_[i].count = readCount(line, "a COUNT", 1, 1 << 20);
      if (keyword == "type") fields_[i].type = lowered(line.word())[0];
    }
    if (keyword == "width") width_ = readCount(line, "WIDTH", 0, limits::vertices);
    if (keyword == "height") height_ = readCount(line, "HEIGHT", 0, limits::vertices);
    if (keyword == "points") count_ = readCount(line, "POINTS", 0, limits::vertices);
    if (keyword != "data") return;
    encoding_ = lowered(line.word());
    if (encoding_ != "ascii" && encoding_ != "binary" && encoding_ != "binary_compressed")
      throw InputError(line.here(), "{} is not a kind of DATA; use ascii, binary or binary_compressed",
                       quote(encoding_));
  }

  Columns columnsOf(std::string_view first, std::string_view second, std::string_view third) const {
    std::array<size_t, 3> columns{};
    size_t found = 0;
    for (const std::string_view name : {first, second, third}) {
      const auto field = std::ranges::find(fields_, name, &PcdField::name);
      if (field == fields_.end()) return std::nullopt;
      columns[found++] = static_cast<size_t>(field - fields_.begin());
    }
    return columns;
  }

  void addRow(bool isColorFloat) {
    const auto triple = [&](const Columns& at) {
      return at ? std::optional(dvec3(row_[(*at)[0]], row_[(*at)[1]], row_[(*at)[2]])) : std::nullopt;
    };
    std::optional<vec4> color;
    if (const std::optional<dvec3> rgb = triple(color_)) color = vec4(*rgb, -1);
    if (packedColor_) color = unpackColor(row_[*packedColor_], isColorFloat);
    cloud_.add(triple(position_).value_or(dvec3(0)), triple(normal_), color);
  }

  void readText() {
    LineScanner scanner(rest_, source_.path.string(), source_.log(), lines_);
    size_t rows = 0;
    for (; scanner.nextLine(); ++rows) {
      for (size_t i = 0; i < fields_.size(); ++i) {
        row_[i] = scanner.anyNumber("a point");
        for (size_t more = 1; more < fields_[i].count; ++more) scanner.anyNumber("a point");
      }
      addRow(packedColor_ && fields_[*packedColor_].type == 'f');
    }
    if (rows < count_)
      source_.log().lose(scanner.here(),
                         "there are {} of the {} points that the header counts; is the file cut short?", rows,
                         count_.value_or(0));
  }

  [[noreturn]] void refuseLength() const {
    throw InputError(
        source_.at(),
        "the header counts {} points, more than the file holds; it is cut short, so copy it again",
        count_.value_or(0));
  }

  std::string unpacked(size_t rowSize) const {
    constexpr size_t bestRatio = 128;
    if (rest_.size() < 8) refuseLength();
    const auto packedSize = load<uint32_t>(rest_.data());
    const auto size = load<uint32_t>(rest_.data() + 4);
    if (packedSize > rest_.size() - 8 || size / bestRatio > packedSize || size / rowSize < count_)
      refuseLength();
    static const LateLibrary liblzf(LZF_LIBRARY);
    liblzf.require(source_.at(), LZF_PACKAGE);
    std::string bytes(size, '\0');
    if (packedSize > 0 &&
        LATE_FUNCTION(liblzf, lzf_decompress)(rest_.data() + 8, packedSize, bytes.data(), size) != size)
      throw InputError(source_.at(), "the packed data is damaged; copy it again");
    return bytes;
  }

  /// Packed data has all values of one field, then those of the next. Plain data has point after point.
  void readBinary() {
    size_t rowSize = 0;
    for (size_t i = 0; i < fields_.size(); ++i) {
      PcdField& field = fields_[i];
      if (field.type == 'f' ? field.size % 4 != 0 : field.type != 'i' && field.type != 'u')
        throw InputError(source_.at(), "field {} has no TYPE of its SIZE; export it again",
                         quote(field.name));
      if (i == packedColor_) field.type = 'u';
      rowSize += field.size * field.count;
    }
    const bool isPacked = encoding_ != "binary";
    const std::string columns = isPacked ? unpacked(rowSize) : "";
    const std::string_view data = isPacked ? columns : rest_;
    const size_t count = count_.value_or(0);
    if (data.size() / rowSize < count) refuseLength();
    for (size_t point = 0; point < count; ++point) {
      size_t before = 0;
      for (size_t i = 0; i < fields_.size(); ++i) {
        const size_t width = fields_[i].size * fields_[i].count;
        row_[i] =
            fields_[i].valueAt(&data[isPacked ? before * count + point * width : point * rowSize + before]);
        before += width;
      }
      addRow(false);
    }
  }

  const ModelSource& source_;
  std::string_view rest_;
  int lines_ = 0;
  std::vector<PcdField> fields_;
  size_t width_ = 0;
  size_t height_ = 1;
  std::optional<size_t> count_;
  std::string encoding_;
  Columns position_, normal_, color_;
  std::optional<size_t> packedColor_;
  std::vector<double> row_;
  CloudBuilder cloud_;
};

}  // namespace

Model readPcd(const ModelSource& source) {
  if (lowered(source.bytes.substr(0, 1 << 14)).find("data binary") != std::string::npos) {
    PcdReader reader(source, source.bytes);
    if (!reader.isText()) return reader.read();
  }
  const Text text(source.bytes, source.at());
  return PcdReader(source, text.view()).read();
}

}  // namespace headlight
