#include "core/batch/outcome.h"

#include <algorithm>

#include "core/base/binary/bytes.h"
#include "core/base/text/strings.h"

namespace headlight {

namespace {

/// The letter that stands before each item of a list.
constexpr std::array<std::pair<char, std::vector<std::string> Outcome::*>, 7> outcomeLists = {
    {{'o', &Outcome::outputs},
     {'w', &Outcome::warnings},
     {'l', &Outcome::losses},
     {'n', &Outcome::notes},
     {'r', &Outcome::filesRead},
     {'i', &Outcome::idleFlags},
     {'d', &Outcome::details}}};

}  // namespace

std::string packFields(const std::vector<std::string>& fields) {
  std::string body;
  for (const std::string& field : fields) body.append(field, 0, field.find('\0')).append(1, '\0');
  return littleEndian(body.size()) + body;
}

std::vector<std::string> takeFields(std::string_view& bytes) {
  const size_t length = bytes.size() < 4 ? 0 : load<uint32_t>(bytes.data());
  if (length == 0 || bytes.size() < 4 + length) return {};
  std::vector<std::string> fields = split(bytes.substr(4, length - 1), '\0');
  bytes.remove_prefix(4 + length);
  return fields;
}

std::vector<std::string> toFields(const Outcome& outcome) {
  std::vector<std::string> fields = {std::to_string(static_cast<int>(outcome.status)),
                                     std::to_string(static_cast<int>(outcome.damage)),
                                     std::to_string(outcome.seconds), outcome.input, outcome.error};
  for (const auto& [tag, list] : outcomeLists) {
    for (const std::string& item : outcome.*list) fields.push_back(tag + item);
  }
  return fields;
}

Outcome outcomeFrom(const std::vector<std::string>& fields) {
  Outcome outcome{.input = fields.at(3),
                  .status = static_cast<Outcome::Status>(parseInteger(fields[0]).value_or(1)),
                  .error = fields.at(4),
                  .seconds = parseNumber(fields[2]).value_or(0),
                  .damage = static_cast<Damage>(parseInteger(fields[1]).value_or(0))};
  for (const std::string& field : std::span(fields).subspan(5)) {
    for (const auto& [tag, list] : outcomeLists) {
      if (field[0] == tag) (outcome.*list).push_back(field.substr(1));
    }
  }
  return outcome;
}

}  // namespace headlight
