#include "core/base/references.h"

#include <algorithm>
#include <charconv>
#include <clocale>
#include <cwctype>
#include <vector>

#include "core/base/strings.h"
#include "core/base/text.h"

namespace headlight {
namespace {

bool isFile(const fs::path& path) {
  std::error_code error;
  return fs::is_regular_file(path, error);
}

/// The letter under the accent of U+00E0 to U+00FF. macOS stores the two apart, other systems as one.
constexpr std::string_view latinBases = "aaaaaa_ceeeeiiii_nooooo__uuuuy_y";

/// A name with the differences taken out that moving between systems brings in.
std::u32string folded(std::string_view name) {
  static const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  std::u32string result;
  while (!name.empty()) {
    char32_t code = takeCodePoint(name);
    code = unicode != nullptr ? towlower_l(code, unicode) : std::towlower(code);
    if (code == 0xA0) code = ' ';
    if (code >= 0xE0 && code <= 0xFF && latinBases[code - 0xE0] != '_') {
      result += static_cast<char32_t>(latinBases[code - 0xE0]);
      code = 0x300;
    }
    const bool accent = code >= 0x300 && code <= 0x36F;
    result += accent ? char32_t{0x300} : code;
  }
  return result;
}

std::optional<fs::path> entryLike(const fs::path& folder, const std::string& name, const Location& where) {
  std::error_code error;
  if (fs::exists(folder / name, error)) return folder / name;
  const std::u32string wanted = folded(name);
  if (wanted.find(0xFFFD) != std::u32string::npos) return std::nullopt;
  std::vector<std::string> matches;
  for (fs::directory_iterator entry(folder.empty() ? "." : folder, error), end; !error && entry != end;
       entry.increment(error)) {
    const std::string candidate = entry->path().filename().string();
    if (folded(candidate) == wanted) matches.push_back(candidate);
  }
  if (matches.empty()) return std::nullopt;
  if (matches.size() > 1) {
    std::sort(matches.begin(), matches.end());
    throw InputError(where, "{} could be {} or {}; write the name exactly", quote(name), quote(matches[0]),
                     quote(matches[1]));
  }
  return folder / matches[0];
}

std::optional<fs::path> fileLike(fs::path path, const std::vector<std::string>& steps, size_t first,
                                 const Location& where) {
  for (size_t i = first; i < steps.size(); ++i) {
    const std::optional<fs::path> next = entryLike(path, steps[i], where);
    if (!next) return std::nullopt;
    path = *next;
  }
  return isFile(path) ? std::optional(path) : std::nullopt;
}

/// Tries ever shorter tails of the path, and then the folders that people keep textures in.
std::optional<fs::path> fileNear(const fs::path& folder, const std::string& name, const Location& where) {
  std::vector<std::string> steps = split(name, '/');
  std::erase(steps, "");
  constexpr size_t deepest = 16;
  for (size_t first = steps.size() - std::min(steps.size(), deepest); first < steps.size(); ++first) {
    if (auto found = fileLike(folder, steps, first, where)) return found;
  }
  if (steps.empty()) return std::nullopt;
  for (const char* usual : {"textures", "texture", "tex", "maps", "images", "materials", "../textures"}) {
    if (auto found = fileLike(folder, split(usual + ("/" + steps.back()), '/'), 0, where)) return found;
  }
  return std::nullopt;
}

std::vector<std::string> spellings(std::string_view written) {
  const bool inQuotes = written.size() > 2 && (written[0] == '"' || written[0] == '\'');
  if (inQuotes && written.back() == written[0]) written = written.substr(1, written.size() - 2);
  if (written.starts_with("file://")) written.remove_prefix(7);
  std::vector<std::string> names = {std::string(written), percentDecoded(written),
                                    replaced(written, "\\ ", " ")};
  if (folded(written).find(0xFFFD) != std::u32string::npos) {
    for (const char* codePage :
         {"CP1252", "CP1250", "CP1251", "CP932", "GBK", "CP949", "MACINTOSH", "CP850"}) {
      if (auto name = toUtf8(written, codePage)) names.push_back(*name);
    }
  }
  for (std::string& name : names) name = replaced(name, "\\", "/");
  names.erase(std::unique(names.begin(), names.end()), names.end());
  return names;
}

std::optional<fs::path> search(const fs::path& folder, std::string_view written, const Location& where,
                               Log& log) {
  if (isFile(folder / written)) return folder / written;
  const std::vector<std::string> names = spellings(written);
  for (const std::string& name : names) {
    if (isFile(folder / name)) return folder / name;
  }
  for (const std::string& name : names) {
    if (auto found = fileNear(folder, name, where)) {
      log.note(where, "took {} to mean {}", quote(written), quote(found->string()));
      return found;
    }
  }
  return std::nullopt;
}

}  // namespace

std::string percentDecoded(std::string_view text) {
  std::string result;
  for (size_t i = 0; i < text.size(); ++i) {
    unsigned code = 0;
    const char* digits = text.data() + i + 1;
    if (text[i] == '%' && i + 2 < text.size() &&
        std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2) {
      result += static_cast<char>(code);
      i += 2;
    } else {
      result += text[i];
    }
  }
  return result;
}

std::optional<fs::path> findReference(const fs::path& folder, std::string_view written, const Location& where,
                                      Log& log) {
  written = trimmed(written);
  if (written.empty() || written.find('\0') != std::string_view::npos) return std::nullopt;
  std::optional<fs::path> found = search(folder, written, where, log);
  log.dependsOn({folder.string(), std::string(written)}, found.value_or("").string());
  return found;
}

}  // namespace headlight
