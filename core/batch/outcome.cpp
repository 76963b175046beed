#include "core/batch/outcome.h"

#include <algorithm>

#include "core/base/bytes.h"
#include "core/base/strings.h"

namespace headlight {

std::string packFields(const std::vector<std::string>& fields) {
  std::string body;
  for (const std::string& field : fields) body.append(field, 0, field.find('\0')).append(1, '\0');
  return littleEndian(body.size()) + body;
}

std::vector<std::string> takeFields(std::string& bytes) {
  const size_t length = bytes.size() < 4 ? 0 : load<uint32_t>(bytes.data());
  if (length == 0 || bytes.size() < 4 + length) return {};
  std::vector<std::string> fields = split(std::string_view(bytes).substr(4, length - 1), '\0');
  bytes.erase(0, 4 + length);
  return fields;
}

std::vector<std::string> toFields(const Outcome& outcome) {
  std::vector<std::string> fields = {std::to_string(static_cast<int>(outcome.status)), outcome.error,
                                     outcome.endsBatch ? "ends" : ""};
  for (const std::string& output : outcome.outputs) fields.push_back('o' + output);
  for (const std::string& warning : outcome.warnings) fields.push_back('w' + warning);
  return fields;
}

Outcome outcomeFrom(const std::vector<std::string>& fields) {
  Outcome outcome{.status = static_cast<Outcome::Status>(parseInteger(fields.at(0)).value_or(1)),
                  .error = fields.at(1),
                  .endsBatch = !fields.at(2).empty()};
  std::for_each(fields.begin() + 3, fields.end(), [&](const std::string& field) {
    (field.starts_with('o') ? outcome.outputs : outcome.warnings).push_back(field.substr(1));
  });
  return outcome;
}

}  // namespace headlight
