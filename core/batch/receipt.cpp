#include "core/batch/receipt.h"

#include <fcntl.h>

#include <fstream>

#include "core/base/binary/bytes.h"
#include "core/base/binary/checksum.h"
#include "core/base/hash.h"
#include "core/base/text/strings.h"
#include "core/formats/converters/converter.h"

namespace headlight {
namespace {

/// A receipt is its length, and then fields that each end in a zero byte, which no path holds.
std::string packFields(const std::vector<std::string>& fields) {
  std::string body;
  for (const std::string& field : fields) body.append(field, 0, field.find('\0')).append(1, '\0');
  return littleEndian(body.size()) + body;
}

std::string sizeOf(const fs::path& path) {
  std::error_code error;
  return std::to_string(fs::file_size(path, error));
}

/// A CRC-32 would not do: it is blind to the content of a PNG's chunks, each of which ends in its own.
std::string checksumOf(const fs::path& path) {
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  uint64_t sum = 0;
  for (std::string piece; readSome(file.get(), piece); piece.clear()) sum = crc64Of(piece, sum);
  return fmt::format("{:016x}", sum);
}

constexpr std::array<std::pair<std::string_view, std::vector<std::string> Outcome::*>, 3> keptMessages = {
    {{"warning", &Outcome::warnings}, {"loss", &Outcome::losses}, {"note", &Outcome::notes}}};

}  // namespace

Receipt::Receipt(const fs::path& root, const BatchItem& item, const std::string& flags)
    : root_(root),
      path_(root / ".headlight" /
            fmt::format("{:016x}", hashOf(fs::path(item.output).lexically_proximate(root).string()))),
      signature_(fmt::format(
          "{}\n{}\n{}\n{}{}", HEADLIGHT_VERSION, item.input, item.project,
          item.cameras.empty() ? "" : fs::path(item.cameras).lexically_proximate(root).string(), flags)) {}

std::vector<std::string> Receipt::read() const {
  std::ifstream file(path_, std::ios::binary);
  const std::string content(std::istreambuf_iterator<char>(file), {});
  const size_t length = content.size() < 4 ? 0 : load<uint32_t>(content.data());
  if (length == 0 || content.size() < 4 + length) return {};
  std::vector<std::string> fields = split(std::string_view(content).substr(4, length - 1), '\0');
  if (fields.size() % 4 != 1) fields.clear();
  return fields;
}

std::set<FileId> Receipt::intactOutputs() const {
  const std::vector<std::string> fields = read();
  std::set<FileId> intact;
  for (size_t i = 1; i < fields.size(); i += 4) {
    const fs::path output = (root_ / fields[i + 1]).lexically_normal();
    if (fields[i] != "output" || sizeOf(output) != fields[i + 2]) continue;
    if (const std::optional<FileId> id = idOf(output)) intact.insert(*id);
  }
  return intact;
}

std::optional<Outcome> Receipt::stillHolds(Files& files) const {
  const std::vector<std::string> fields = read();
  if (fields.empty() || fields[0] != signature_) return std::nullopt;
  Outcome outcome;
  std::optional<ModelPlace> place;
  for (size_t i = 1; i < fields.size(); i += 4) {
    const auto& [kind, first, second, third] =
        std::tie(fields[i], fields[i + 1], fields[i + 2], fields[i + 3]);
    if (kind == "model") place = {first, third.empty() ? std::nullopt : std::optional<fs::path>(second)};
    if (kind == "input" && !files.isCurrent({first, second, third, std::exchange(place, std::nullopt)}))
      return std::nullopt;
    if (kind == "output") {
      const fs::path output = (root_ / first).lexically_normal();
      if (sizeOf(output) != second || checksumOf(output) != third) return std::nullopt;
      outcome.outputs.push_back(output.string());
    }
    for (const auto& [name, list] : keptMessages) {
      if (kind == name) (outcome.*list).push_back(first);
    }
  }
  if (std::ranges::any_of(outcome.losses, asksForInstalledConverter)) return std::nullopt;
  outcome.status = outcome.losses.empty() ? Outcome::Status::Skipped : Outcome::Status::Incomplete;
  return outcome;
}

void Receipt::cancel() const {
  unlink(path_.c_str());
}

void Receipt::write(const Outcome& outcome, const std::vector<Dependency>& dependencies) const {
  std::vector<std::string> fields = {signature_};
  for (const auto& [folder, written, stamp, place] : dependencies) {
    // An input that a model named comes after that model's place.
    if (place)
      fields.insert(fields.end(),
                    {"model", place->model, place->project.value_or(""), place->project ? "project" : ""});
    fields.insert(fields.end(), {"input", folder, written, stamp});
  }
  for (const std::string& output : outcome.outputs) {
    const fs::path below = fs::absolute(output).lexically_normal().lexically_proximate(
        fs::absolute(root_ / ".").lexically_normal());
    fields.insert(fields.end(), {"output", below.string(), sizeOf(output), checksumOf(output)});
  }
  for (const auto& [name, list] : keptMessages) {
    for (const std::string& message : outcome.*list)
      fields.insert(fields.end(), {std::string(name), message, "", ""});
  }
  cancel();  // A new file is made sooner than one is replaced.
  writeFile(path_, packFields(fields));
}

}  // namespace headlight
