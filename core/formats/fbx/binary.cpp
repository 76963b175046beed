// Binary FBX: nested records, each with its end, a name and typed values.
#include "core/base/binary/bytes.h"
#include "core/formats/fbx/element.h"

namespace headlight::fbx {
namespace {

class BinaryParser {
 public:
  explicit BinaryParser(const ModelSource& source) : source_(source) {}

  Element parse() {
    constexpr uint32_t firstWideVersion = 7500;
    take(22);
    order_ = number<uint8_t>() != 0 ? std::endian::big : std::endian::little;
    isWide_ = number<uint32_t>() >= firstWideVersion;
    Element root;
    readChildren(root, source_.bytes.size(), 0);
    return root;
  }

 private:
  [[noreturn]] void refuse() const {
    throw InputError(source_.at(), "it is damaged or cut short at byte {}; export or copy it again", at_);
  }

  std::string_view take(size_t count) {
    if (count > source_.bytes.size() - at_) refuse();
    return source_.bytes.substr(std::exchange(at_, at_ + count), count);
  }

  template <typename Number>
  Number number() {
    return load<Number>(take(sizeof(Number)).data(), order_);
  }

  size_t offset() { return isWide_ ? number<uint64_t>() : number<uint32_t>(); }

  /// A list ends with a record of zeros, or with its parent.
  void readChildren(Element& parent, size_t parentEnd, int depth) {
    if (depth > limits::nesting) refuse();
    while (at_ < parentEnd) {
      const size_t end = offset();
      const size_t valueCount = offset();
      const size_t valueBytes = offset();
      const std::string_view name = take(number<uint8_t>());
      if (end == 0) return;
      if (end > parentEnd || end < at_ || valueBytes > end - at_) refuse();
      Element& element = parent.children.emplace_back();
      element.name = name;
      const size_t valuesEnd = at_ + valueBytes;
      for (size_t i = 0; i < valueCount && at_ < valuesEnd; ++i) readValue(element);
      at_ = valuesEnd;
      readChildren(element, end, depth + 1);
      at_ = end;
    }
  }

  void readValue(Element& element) {
    const char type = number<char>();
    if (type == 'C' || type == 'B' || type == 'Z') return element.addInteger(number<uint8_t>());
    if (type == 'Y') return element.addInteger(number<int16_t>());
    if (type == 'I') return element.addInteger(number<int32_t>());
    if (type == 'L') return element.addInteger(number<int64_t>());
    if (type == 'F') return element.numbers.push_back(number<float>());
    if (type == 'D') return element.numbers.push_back(number<double>());
    if (type == 'S' || type == 'R') return element.texts.push_back(take(number<uint32_t>()));
    if (std::string_view("dflibc").find(type) == std::string_view::npos) refuse();
    element.packed = {type, number<uint32_t>(), number<uint32_t>() != 0, take(number<uint32_t>()), order_};
  }

  const ModelSource& source_;
  size_t at_ = 0;
  std::endian order_ = std::endian::little;
  bool isWide_ = false;
};

}  // namespace

Element parseBinary(const ModelSource& source) {
  return BinaryParser(source).parse();
}

}  // namespace headlight::fbx
