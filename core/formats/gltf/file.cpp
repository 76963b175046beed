#include "core/formats/gltf/file.h"

#include <meshoptimizer.h>

#include "core/base/binary/bytes.h"
#include "core/base/system/references.h"
#include "core/base/text/base64.h"
#include "core/base/text/strings.h"
#include "core/base/text/text.h"
#include "core/formats/gltf/meshopt.h"

namespace headlight::gltf {
namespace {

/// The parser needs no stack for nesting, but copying and comparing values do.
void checkNesting(std::string_view json) {
  int depth = 0;
  bool inString = false;
  for (size_t i = 0; i < json.size(); ++i) {
    if (json[i] == '\\')
      ++i;
    else if (json[i] == '"')
      inString = !inString;
    else if (!inString && (json[i] == ']' || json[i] == '}'))
      --depth;
    else if (!inString && (json[i] == '[' || json[i] == '{') && ++depth > limits::nesting)
      throw Malformed("nesting passes the limit of {} levels", limits::nesting);
  }
}

/// The path, such as "accessors[2].min[0]", of the value at which a text stops being JSON.
std::string placeOfFault(std::string_view json) {
  struct Step {
    std::string key;
    std::optional<size_t> index;
  };
  std::vector<Step> steps;
  const auto follow = [&](int /*depth*/, Json::parse_event_t event, const Json& parsed) {
    using Event = Json::parse_event_t;
    if (event == Event::object_end || event == Event::array_end) steps.pop_back();
    if (event == Event::object_start || event == Event::array_start) {
      steps.push_back({"", event == Event::array_start ? std::optional<size_t>(0) : std::nullopt});
    } else if (event == Event::key) {
      steps.back().key = parsed.get<std::string>();
    } else if (!steps.empty() && steps.back().index) {
      ++*steps.back().index;
    }
    return true;
  };
  std::ignore = Json::parse(json, follow, false, true);
  std::string path;
  for (const Step& step : steps) path += step.index ? fmt::format("[{}]", *step.index) : "." + step.key;
  return path.substr(path.starts_with('.') ? 1 : 0);
}

/// `at` is the byte that the parser stopped at.
std::string causeOfFault(std::string_view json, size_t at) {
  if (at >= json.size())
    return "this is not valid JSON, since it ends too soon; if it is cut short, copy it again";
  const size_t start = json.find_last_of(" \t\n,:[", at - 1) + 1;
  const std::string_view word = json.substr(start, json.find_first_of(" \t\n,]}", start) - start);
  const std::string place = placeOfFault(json);
  if (!place.empty() &&
      isOneOf(lowered(word.substr(word.starts_with('-') ? 1 : 0)), "inf infinity nan nan(ind)"))
    return fmt::format("{} is {}, which JSON has no number for; correct it, or export it again", quote(place),
                       quote(word));
  return fmt::format("this is not valid JSON{}, so not a glTF file; correct it, or export it again",
                     place.empty() ? "" : " at " + quote(place));
}

}  // namespace

const Json& member(const Json& object, const char* key) {
  static const Json none;
  const auto entry = object.find(key);
  return entry == object.end() ? none : *entry;
}

size_t whole(const Json& value) {
  const double number = value.is_number() ? value.get<double>() : -1;
  if (number < 0 || number > 1e15 || number != std::floor(number)) {
    throw Malformed("{} stands where a count or an index belongs",
                    value.is_null() ? "nothing" : quote(value.dump()));
  }
  return static_cast<size_t>(number);
}

double real(const Json& object, const char* key, double fallback) {
  const Json& value = member(object, key);
  return value.is_null() ? fallback : value.get<double>();
}

File::File(const ModelSource& source) : source_(source) {
  const Text text(source.bytes.starts_with("glTF") ? splitContainer() : source.bytes, source.at());
  // Old exporters wrote names in their code page, which JSON forbids.
  const std::optional<std::string> recoded =
      recode(text.view(), "UTF-8") ? std::nullopt : recode(text.view(), "CP1252");
  const std::string_view json = recoded ? *recoded : text.view();
  checkNesting(json);
  try {
    root_ = Json::parse(json, nullptr, true, true);
  } catch (const Json::parse_error& error) {
    const std::string_view before = json.substr(0, error.byte);
    const int line = 1 + static_cast<int>(std::count(before.begin(), before.end(), '\n'));
    throw InputError(source.at(source.bytes.starts_with("glTF") ? 0 : line), "{}",
                     causeOfFault(json, error.byte - 1));
  }
}

std::string_view File::splitContainer() {
  std::string_view rest = source_.bytes;
  constexpr size_t headerSize = 12;
  if (rest.size() < headerSize) throw Malformed("it is cut short");
  if (load<uint32_t>(rest.data() + 4) == 1)
    throw InputError(source_.at(), "this is glTF 1, which is not read; export it as glTF 2.0");
  rest.remove_prefix(headerSize);
  const auto chunk = [&](std::string_view type) -> std::string_view {
    if (rest.size() < 8 || rest.substr(4, 3) != type) return {};
    const size_t length = load<uint32_t>(rest.data());
    if (length > rest.size() - 8)
      throw Malformed("it is cut short: a chunk claims {} bytes, and {} are left", length, rest.size() - 8);
    const std::string_view data = rest.substr(8, length);
    rest.remove_prefix(8 + length);
    return data;
  };
  const std::string_view json = chunk("JSO");
  binaryChunk_ = chunk("BIN");
  return json;
}

const Json& File::item(const char* array, const Json& index) const {
  const Json& items = member(root_, array);
  if (whole(index) >= items.size())
    throw Malformed("index {} is out of range: '{}' has {}", whole(index), array, items.size());
  return items.at(whole(index));
}

std::optional<std::string_view> File::bytesAt(const std::string& uri) {
  if (equalIgnoringCase(uri.substr(0, 5), "data:")) {
    const size_t comma = std::min(uri.find(','), uri.size() - 1);
    const std::string data = percentDecoded(std::string_view(uri).substr(comma + 1));
    return decoded_.emplace_back(lowered(uri.substr(0, comma)).ends_with("base64") ? fromBase64(data) : data);
  }
  const std::optional<fs::path> path = source_.assets.find(source_.folder(), uri, source_.at());
  return path ? std::optional(files_.emplace_back(source_.assets.open(*path))->bytes()) : std::nullopt;
}

std::string_view File::range(const Json& description) {
  const Json& index = member(description, "buffer");
  const Json& uri = member(item("buffers", index), "uri");
  if (!buffers_.contains(whole(index))) {
    const std::optional<std::string_view> bytes =
        uri.is_null() ? binaryChunk_ : bytesAt(uri.get_ref<const std::string&>());
    if (!bytes)
      throw InputError(source_.at(),
                       "buffer {} was not found; put it beside the model (nothing is downloaded)",
                       quote(uri.get<std::string>()));
    buffers_[whole(index)] = *bytes;
  }
  const std::string_view buffer = buffers_[whole(index)];
  const size_t offset = whole(description, "byteOffset", 0);
  const size_t length = whole(member(description, "byteLength"));
  if (offset + length > buffer.size())
    throw Malformed("buffer {} is cut short: it has {} bytes, and {} are needed", whole(index), buffer.size(),
                    offset + length);
  return buffer.substr(offset, length);
}

std::string_view File::view(const Json& index) {
  const Json& description = item("bufferViews", index);
  if (const auto known = views_.find(whole(index)); known != views_.end()) return known->second;
  const Json& extensions = member(description, "extensions");
  const Json& meshopt =
      member(extensions, extensions.contains("KHR_meshopt_compression") ? "KHR_meshopt_compression"
                                                                        : "EXT_meshopt_compression");
  const std::string_view bytes = meshopt.is_null() ? range(description) : decompressed(meshopt);
  return views_[whole(index)] = bytes;
}

void File::allowExpansion(size_t bytes, size_t fromBytes) {
  constexpr size_t bestRatio = 100;
  constexpr size_t allowance = size_t{256} << 20;
  expanded_ += bytes - std::min(bytes, fromBytes * bestRatio);
  if (expanded_ > allowance + source_.bytes.size() * bestRatio)
    throw Malformed("it claims {} bytes of data, more than the file can hold", expanded_);
}

std::string_view File::decompressed(const Json& meshopt) {
  const std::string_view packed = range(meshopt);
  const size_t count = whole(member(meshopt, "count"));
  const size_t stride = whole(member(meshopt, "byteStride"));
  const Json& mode = member(meshopt, "mode");
  const Json& filter = member(meshopt, "filter");
  // meshoptimizer asserts these.
  const bool strideFits =
      mode == "ATTRIBUTES" ? stride > 0 && stride % 4 == 0 && stride <= 256 : stride == 2 || stride == 4;
  const bool filterFits = filter == "OCTAHEDRAL" || filter == "COLOR" ? stride == 4 || stride == 8
                          : filter == "QUATERNION"                    ? stride == 8
                                                   : filter != "EXPONENTIAL" || stride % 4 == 0;
  if (!strideFits || !filterFits || (mode == "TRIANGLES" && count % 3 != 0))
    throw Malformed("a meshopt stream has an impossible layout");
  allowExpansion(count * stride, packed.size());

  std::string& bytes = decoded_.emplace_back(count * stride, '\0');
  int (*decode)(void*, size_t, size_t, const unsigned char*, size_t) = meshopt_decodeIndexSequence;
  if (mode == "ATTRIBUTES")
    decode = packed.starts_with('\xA1') ? decodeMeshoptVersion1 : meshopt_decodeVertexBuffer;
  if (mode == "TRIANGLES") decode = meshopt_decodeIndexBuffer;
  if (decode(bytes.data(), count, stride, reinterpret_cast<const unsigned char*>(packed.data()),
             packed.size()) != 0)
    throw Malformed("a meshopt stream is damaged");
  if (filter == "OCTAHEDRAL") meshopt_decodeFilterOct(bytes.data(), count, stride);
  if (filter == "QUATERNION") meshopt_decodeFilterQuat(bytes.data(), count, stride);
  if (filter == "COLOR") decodeMeshoptColors(bytes, stride);
  if (filter == "EXPONENTIAL") meshopt_decodeFilterExp(bytes.data(), count, stride);
  return bytes;
}

}  // namespace headlight::gltf
