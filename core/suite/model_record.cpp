#include "core/suite/model_record.h"

#include <libdeflate.h>

#include <nlohmann/json.hpp>

#include "core/base/text/base64.h"
#include "core/base/text/strings.h"
#include "core/base/text/text.h"
#include "core/formats/containers/gzip.h"
#include "core/geometry/rough_copy.h"

namespace headlight {
namespace {

using Record = nlohmann::ordered_json;
using Integers = std::vector<int64_t>;

constexpr int recordVersion = 1;

InputError damagedRecord(const Location& where) {
  return {where, "this record of the model is damaged; restore it, or write it again with --update"};
}

/// Packs integers as MessagePack, in gzip, in base64.
std::string packIntegers(const Integers& integers) {
  const std::vector<uint8_t> plain = Record::to_msgpack(integers);
  const std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor*)> compressor(
      libdeflate_alloc_compressor(9), libdeflate_free_compressor);
  std::string packed(libdeflate_gzip_compress_bound(compressor.get(), plain.size()), '\0');
  packed.resize(
      libdeflate_gzip_compress(compressor.get(), plain.data(), plain.size(), packed.data(), packed.size()));
  return toBase64(packed);
}

Integers unpackIntegers(const Record& text, const Location& where) {
  return Record::from_msgpack(gunzip(fromBase64(text.get<std::string>()), where)).get<Integers>();
}

Record vectorJson(const dvec3& vector) {
  return {vector.x, vector.y, vector.z};
}

dvec3 vectorFrom(const Record& list) {
  return {list.at(0).get<double>(), list.at(1).get<double>(), list.at(2).get<double>()};
}

Record boundsJson(const Bounds& box) {
  return box.empty() ? Record() : Record{vectorJson(box.min), vectorJson(box.max)};
}

Bounds boundsFrom(const Record& corners) {
  return corners.is_null() ? Bounds() : Bounds{vectorFrom(corners.at(0)), vectorFrom(corners.at(1))};
}

/// A paint is stored as the steps from node to node, and then the steps of each channel along them.
Record paintJson(const Paint& paint) {
  Integers steps;
  for (int channel = -1; channel < paint.channels; ++channel) {
    int64_t last = 0;
    for (const auto& [index, node] : paint.nodes) {
      const int64_t value = channel < 0 ? index : std::lround(node.mean[channel]);
      if (node.isOnSurface) steps.push_back(value - std::exchange(last, value));
    }
  }
  return {{"channels", paint.channels}, {"means", packIntegers(steps)}};
}

Paint paintFrom(const Record& json, const Location& where) {
  Paint paint{.channels = std::clamp(json.at("channels").get<int>(), 0, 4)};
  const Integers steps = unpackIntegers(json.at("means"), where);
  const size_t count = steps.size() / static_cast<size_t>(paint.channels + 1);
  double index = 0;
  Paint::Node node;
  for (size_t i = 0; i < count; ++i) {
    index = std::clamp<double>(index + static_cast<double>(steps[i]), 0, PaintGrid::nodes);
    for (int channel = 0; channel < paint.channels; ++channel)
      node.mean[channel] += static_cast<float>(steps[static_cast<size_t>(channel + 1) * count + i]);
    paint.nodes[static_cast<int>(index)] = node;
  }
  return paint;
}

/// A record keeps motion in multiples of this length.
double motionStep(const Survey& survey) {
  return survey.limit() / 5;
}

constexpr std::array listsOfTrack = {&Motion::Track::reach, &Motion::Track::means, &Motion::Track::spots,
                                     &Motion::Track::peaks};

/// Each list of each track is stored as its length, and then the steps from item to item along each axis.
Record clipJson(const Motion& clip, double step) {
  Record names = Record::array();
  Integers steps;
  const auto addList = [&](const std::vector<dvec3>& list) {
    steps.push_back(std::ssize(list));
    for (int axis = 0; axis < 3; ++axis) {
      int64_t last = 0;
      for (const dvec3& item : list) {
        const int64_t value = std::lround(std::clamp(item[axis] / step, -1e18, 1e18));
        steps.push_back(value - std::exchange(last, value));
      }
    }
  };
  for (const Motion::Track& track : clip.tracks) {
    names.push_back(track.name);
    steps.push_back(track.isLength ? 1 : 0);
    for (const auto list : listsOfTrack) addList(track.*list);
  }
  return {{"name", clip.name},     {"model", clip.model}, {"duration", clip.duration},
          {"driven", clip.driven}, {"tracks", names},     {"values", packIntegers(steps)}};
}

Motion clipFrom(const Record& json, double step, const Location& where) {
  Motion clip;
  json.at("name").get_to(clip.name);
  json.at("model").get_to(clip.model);
  json.at("duration").get_to(clip.duration);
  json.at("driven").get_to(clip.driven);
  const Integers steps = unpackIntegers(json.at("values"), where);
  size_t next = 0;
  const auto takeList = [&](std::vector<dvec3>& list) {
    list.resize(std::min(static_cast<size_t>(steps.at(next++)), steps.size()));
    for (int axis = 0; axis < 3; ++axis) {
      double last = 0;
      for (dvec3& item : list) item[axis] = (last += static_cast<double>(steps.at(next++))) * step;
    }
  };
  for (const Record& name : json.at("tracks")) {
    Motion::Track& track = clip.tracks.emplace_back();
    name.get_to(track.name);
    track.isLength = steps.at(next++) != 0;
    for (const auto list : listsOfTrack) takeList(track.*list);
  }
  return clip;
}

void addSurvey(Record& record, const Survey& survey, double limit) {
  const TriangleSoup copy = roughCopy(survey.surface, survey.bounds, limit / 3);
  record["accuracy"] = copy.error * survey.fileUnits();
  record["size"] = survey.size;
  record["unit"] = survey.unit;
  record["parts"] = record["clips"] = record["maps"] = Record::array();
  for (const auto& [part, traits, volume] : survey.groups)
    record["parts"].push_back({{"name", part}, {"material", traits}, {"volume", roundedTo(volume, 4)}});
  for (const Motion& clip : survey.clips) record["clips"].push_back(clipJson(clip, motionStep(survey)));
  for (const auto& [name, paint] : survey.paints) {
    record["maps"].push_back({{"name", name}});
    record["maps"].back().update(paintJson(paint));
  }
  record["surface"] = {{"bounds", boundsJson(survey.bounds)},
                       {"connectivity", survey.connectivity},
                       {"checksum", survey.checksum},
                       {"step", copy.scale},
                       {"error", copy.error},
                       {"draco", toBase64(packRoughCopy(copy))}};
}

/// Gives each key a line, and each part, clip and map too, so that a text diff shows which have changed.
std::string recordText(const Record& record) {
  const auto line = [](const Record& value) {
    return value.dump(-1, ' ', false, Record::error_handler_t::replace);
  };
  std::vector<std::string> members;
  for (const auto& [key, value] : record.items()) {
    std::vector<std::string> items;
    if (value.is_array() && !value.empty() && value[0].is_object())
      std::transform(value.begin(), value.end(), std::back_inserter(items), line);
    members.push_back(fmt::format(
        "  \"{}\": {}", key, items.empty() ? line(value) : "[\n    " + joined(items, ",\n    ") + "\n  ]"));
  }
  return "{\n" + joined(members, ",\n") + "\n}\n";
}

/// Calls `read` with the record, and turns what goes wrong into an InputError.
template <typename Read>
auto readRecord(std::string_view bytes, const Location& where, const Read& read) {
  try {
    const Record record = Record::parse(Text(bytes, where).view());
    if (record.at("version") != recordVersion)
      throw InputError(
          where, "a later release of Headlight wrote this record; upgrade, or write it again with --update");
    return read(record);
  } catch (const Record::exception&) {
    throw damagedRecord(where);
  } catch (const std::out_of_range&) {
    throw damagedRecord(where);
  }
}

}  // namespace

std::string encodeRecord(const RecordHead& head, const Survey* survey, double limit) {
  Record record{{"version", recordVersion},
                {"suite", head.suite},
                {"case", head.family},
                {"input", head.input},
                {"args", head.args},
                {"checksum", head.checksum},
                {"bounds", boundsJson(head.bounds)}};
  if (survey != nullptr) addSurvey(record, *survey, limit);
  return recordText(record);
}

RecordHead decodeRecordHead(std::string_view bytes, const Location& where) {
  return readRecord(bytes, where, [](const Record& record) {
    RecordHead head;
    record.at("suite").get_to(head.suite);
    record.at("case").get_to(head.family);
    record.at("input").get_to(head.input);
    record.at("args").get_to(head.args);
    record.at("checksum").get_to(head.checksum);
    head.bounds = boundsFrom(record.at("bounds"));
    if (record.contains("surface") || record.contains("accuracy"))
      head.accuracy = record.at("accuracy").get<double>();
    return head;
  });
}

Survey decodeRecordedSurvey(std::string_view bytes, const Location& where) {
  return readRecord(bytes, where, [&](const Record& record) {
    const Record& surface = record.at("surface");
    Survey survey;
    survey.bounds = boundsFrom(surface.at("bounds"));
    surface.at("connectivity").get_to(survey.connectivity);
    record.at("unit").get_to(survey.unit);
    surface.at("checksum").get_to(survey.checksum);
    record.at("size").get_to(survey.size);
    for (const Record& part : record.at("parts"))
      survey.groups.push_back({part.at("name").get<std::string>(), part.at("material").get<Traits>(),
                               part.at("volume").get<double>()});
    for (const Record& clip : record.at("clips"))
      survey.clips.push_back(clipFrom(clip, motionStep(survey), where));
    for (const Record& map : record.at("maps"))
      survey.paints[map.at("name").get<std::string>()] = paintFrom(map, where);
    TriangleSoup& copy = survey.surface;
    copy.origin = survey.bounds.min;
    surface.at("step").get_to(copy.scale);
    surface.at("error").get_to(copy.error);
    const auto isUnknown = [&](uint32_t group) { return group >= survey.groups.size(); };
    if (!unpackRoughCopy(fromBase64(surface.at("draco").get<std::string>()), copy) || !(copy.scale > 0) ||
        std::ranges::any_of(copy.groups, isUnknown))
      throw damagedRecord(where);
    return survey;
  });
}

}  // namespace headlight
