#pragma once

#include <utility>

#include "core/base/binary/bytes.h"
#include "core/formats/line_scanner.h"
#include "core/formats/ply/ply_header.h"

// The two ways that a PLY file stores its values, behind the same few calls.
namespace headlight {

inline InputError plyDataEnded(const Location& where) {
  return {where, "the data ends before all that the header counts; the file is cut short, so copy it again"};
}

class PlyBinaryValues {
 public:
  PlyBinaryValues(const PlyHeader& header, const ModelSource& source)
      : source_(source),
        rest_(header.body),
        released_(rest_.data()),
        order_(header.byteOrder.value_or(std::endian::little)) {}

  void beginRow() {
    constexpr ptrdiff_t stretch = 4 << 20;
    if (rest_.data() - released_ > stretch)
      source_.release({std::exchange(released_, rest_.data()), stretch});
  }
  bool hasMore() const {
    return rest_.find_first_not_of(std::string_view("\0\r\n ", 4)) != std::string_view::npos;
  }
  Location here() const { return source_.at(); }

  /// Nearly every large file's faces are rows of a byte that says 3 and three 32-bit indices. This takes such
  /// rows for as long as they come and are in range, without a look at each value's type.
  void takePlainTriangles(size_t most, size_t vertexCount, std::vector<uint32_t>& indices) {
    constexpr size_t rowSize = 13;
    std::array<uint32_t, 3 << 10> block{};
    for (size_t taken = block.size(); taken == block.size(); most -= taken / 3) {
      beginRow();
      const size_t end = 3 * std::min({most, rest_.size() / rowSize, block.size() / 3});
      const char* row = rest_.data();
      for (taken = 0; taken < end && row[0] == 3; taken += 3, row += rowSize) {
        const auto take = [&](size_t i) {
          return block[taken + i] = load<uint32_t>(row + 1 + 4 * i, order_);
        };
        if (std::max({take(0), take(1), take(2)}) >= vertexCount) break;
      }
      indices.insert(indices.end(), block.data(), block.data() + taken);
      rest_.remove_prefix(taken / 3 * rowSize);
    }
  }

  double next(PlyType type) {
    switch (type) {
      case PlyType::Int8:
        return take<int8_t>();
      case PlyType::Uint8:
        return take<uint8_t>();
      case PlyType::Int16:
        return take<int16_t>();
      case PlyType::Uint16:
        return take<uint16_t>();
      case PlyType::Int32:
        return take<int32_t>();
      case PlyType::Uint32:
        return take<uint32_t>();
      case PlyType::Int64:
        return take<int64_t>();
      case PlyType::Uint64:
        return take<uint64_t>();
      case PlyType::Float32:
        return take<float>();
      case PlyType::Float64:
        break;
    }
    return take<double>();
  }

 private:
  template <typename Number>
  double take() {
    if (rest_.size() < sizeof(Number)) refuseEnd();
    const auto value = load<Number>(rest_.data(), order_);
    rest_.remove_prefix(sizeof(Number));
    return static_cast<double>(value);
  }

  [[noreturn]] void refuseEnd() const { throw plyDataEnded(here()); }

  const ModelSource& source_;
  std::string_view rest_;
  const char* released_;
  std::endian order_;
};

class PlyTextValues {
 public:
  PlyTextValues(const PlyHeader& header, const ModelSource& source)
      : scanner_(header.body, source.path.string(), source.log(), header.lines),
        rowsRunOn_(header.rowsRunOn) {}

  void beginRow() {
    if (!rowsRunOn_) takeLine();
  }
  bool hasMore() const {
    LineScanner ahead(scanner_);
    return (rowsRunOn_ && !ahead.atLineEnd()) || nextDataLine(ahead);
  }
  Location here() const { return scanner_.here(); }
  double next(PlyType /*type*/) {
    if (rowsRunOn_ && scanner_.atLineEnd()) takeLine();
    return scanner_.anyNumber("an element");
  }

 private:
  static bool nextDataLine(LineScanner& scanner) {
    while (scanner.nextLine()) {
      const std::string_view line = scanner.rest();
      if (isDigit(line[0]) ||
          !(equalIgnoringCase(line.substr(0, 7), "comment") || line.starts_with("obj_info")))
        return true;
    }
    return false;
  }

  void takeLine() {
    if (!nextDataLine(scanner_)) throw plyDataEnded(here());
  }

  LineScanner scanner_;
  bool rowsRunOn_;
};

/// Call this after the last row has been read.
template <typename Values>
void warnOfUncountedRows(const PlyHeader& header, const Values& values, const ModelSource& source) {
  if (!values.hasMore()) return;
  if (header.rowsRunOn) throw InputError(values.here(), "there is more data than the header counts");
  source.log().lose(values.here(), "data after all that the header counts is left out; correct the counts");
}

/// The next row of an element that has no lists.
template <typename Values, typename Number>
void readPlyRow(const PlyElement& element, Values& values, std::vector<Number>& row) {
  row.clear();
  values.beginRow();
  for (const PlyProperty& property : element.properties)
    row.push_back(static_cast<Number>(values.next(property.type)));
}

}  // namespace headlight
