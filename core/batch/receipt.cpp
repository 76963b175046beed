#include "core/batch/receipt.h"

#include <fstream>

#include "core/base/hash.h"

namespace headlight {
namespace {

std::string sizeOf(const fs::path& path) {
  std::error_code error;
  return std::to_string(fs::file_size(path, error));
}

}  // namespace

Receipt::Receipt(const fs::path& root, const BatchItem& item, const std::string& flags)
    : root_(root),
      path_(root / ".headlight" /
            fmt::format("{:016x}", hashOf(fs::path(item.output).lexically_proximate(root).string()))),
      signature_(fmt::format(
          "{}\n{}\n{}{}", HEADLIGHT_VERSION, item.input,
          item.cameras.empty() ? "" : fs::path(item.cameras).lexically_proximate(root).string(), flags)) {}

std::vector<std::string> Receipt::read() const {
  std::ifstream file(path_, std::ios::binary);
  const std::string content(std::istreambuf_iterator<char>(file), {});
  std::string_view bytes = content;
  std::vector<std::string> fields = takeFields(bytes);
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
  Outcome outcome{.status = Outcome::Status::Skipped};
  for (size_t i = 1; i < fields.size(); i += 4) {
    const std::string& kind = fields[i];
    const fs::path output = (root_ / fields[i + 1]).lexically_normal();
    if (kind == "input" && !files.isCurrent({fields[i + 1], fields[i + 2], fields[i + 3]}))
      return std::nullopt;
    if (kind == "output" && sizeOf(output) != fields[i + 2]) return std::nullopt;
    if (kind == "output") outcome.outputs.push_back(output.string());
    if (kind == "warning") outcome.warnings.push_back(fields[i + 1]);
  }
  return outcome;
}

void Receipt::cancel() const {
  unlink(path_.c_str());
}

void Receipt::write(const Outcome& outcome, const std::vector<Dependency>& dependencies) const {
  std::vector<std::string> fields = {signature_};
  for (const auto& [folder, written, stamp] : dependencies)
    fields.insert(fields.end(), {"input", folder, written, stamp});
  for (const std::string& output : outcome.outputs) {
    const fs::path below = fs::absolute(output).lexically_normal().lexically_proximate(
        fs::absolute(root_ / ".").lexically_normal());
    fields.insert(fields.end(), {"output", below.string(), sizeOf(output), ""});
  }
  for (const std::string& warning : outcome.warnings)
    fields.insert(fields.end(), {"warning", warning, "", ""});
  writeFile(path_, packFields(fields));
}

}  // namespace headlight
