#include "core/base/system/references.h"

#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <span>
#include <vector>

#include "core/base/system/input_file.h"
#include "core/base/text/strings.h"
#include "core/base/text/text.h"

namespace headlight {
namespace {

/// Returns the prefix of the paths in an archive's folder.
std::string prefixOf(const fs::path& folder) {
  const std::string prefix = (folder / "").lexically_normal().string();
  return prefix == "." || prefix == "./" ? "" : prefix;
}

std::vector<std::string> spellings(std::string_view written) {
  const bool inQuotes = written.size() > 2 && (written[0] == '"' || written[0] == '\'');
  if (inQuotes && written.back() == written[0]) written = written.substr(1, written.size() - 2);
  if (written.starts_with("file://")) written.remove_prefix(7);
  std::vector<std::string> names = {std::string(written), percentDecoded(written),
                                    replaced(written, "\\ ", " ")};
  if (folded(written).empty()) {
    // A name is too short for its code page to be detected, so the files that exist decide among these.
    for (const char* codePage :
         {"CP1252", "CP1250", "CP1251", "CP932", "GBK", "CP949", "MACINTOSH", "CP850"}) {
      if (auto name = recode(written, codePage)) names.push_back(*name);
    }
  }
  for (std::string& name : names) name = replaced(name, "\\", "/");
  names.erase(std::unique(names.begin(), names.end()), names.end());
  return names;
}

/// Textures are often converted after the model was saved.
std::vector<std::string> withOtherImageEndings(const std::string& name) {
  constexpr std::string_view endings = ".png .jpg .jpeg .tga .tif .tiff .webp .bmp .dds .psd";
  const std::string own = lowered(fs::path(name).extension().string());
  std::vector<std::string> names;
  if (!isOneOf(own, endings) && own != ".tx") return names;
  for (const std::string& ending : split(endings, ' ')) {
    if (ending != own) names.push_back(name.substr(0, name.size() - own.size()) + ending);
  }
  return names;
}

}  // namespace

class ReferenceFinder::Search {
 public:
  Search(ReferenceFinder& finder, const Confinement& confinement, const fs::path& folder,
         const Location& where)
      : finder_(finder), confinement_(confinement), folder_(folder), where_(where) {}

  /// Says why the confinement blocked the first path that it did block.
  const std::string& refusal() const { return refusal_; }

  /// A path outside is blocked whether or not a file is there, so the answer does not tell which.
  std::optional<fs::path> exactly(const std::string& name) {
    const fs::path path = folder_.empty() && name == standardInput ? "./" + name : (folder_ / name).string();
    const Confinement::Route route = confinement_.route(folder_, name);
    if (!route.isInside) block(name, route);
    return route.isInside && finder_.isFile(path) ? std::optional(path) : std::nullopt;
  }

  /// Tries ever shorter tails of the path, and then the folders that people keep textures in.
  std::optional<fs::path> nearBy(const std::string& name) {
    std::vector<std::string> steps = split(name, '/');
    std::erase(steps, "");
    constexpr size_t deepest = 16;
    for (size_t first = steps.size() - std::min(steps.size(), deepest); first < steps.size(); ++first) {
      if (auto found = fileLike(std::span(steps).subspan(first))) return found;
    }
    if (steps.empty()) return std::nullopt;
    // The FBX SDK puts the textures of NAME.fbx into NAME.fbm.
    if (auto found = fileLike(std::array{fs::path(where_.file).stem().string() + ".fbm", steps.back()}))
      return found;
    for (const char* usual :
         {"textures", "texture", "tex", "maps", "images", "materials", "materials/textures"}) {
      if (auto found = fileLike(split(usual + ("/" + steps.back()), '/'))) return found;
    }
    for (const char* usual : textureFoldersBeside) {
      if (auto found = fileLike(split("../" + (usual + ("/" + steps.back())), '/'))) return found;
    }
    return anywherePacked(steps.back());
  }

 private:
  std::optional<fs::path> anywherePacked(const std::string& name) {
    if (!finder_.packed_) return std::nullopt;
    Listing& byName = finder_.packedByName_;
    if (byName.empty()) {
      for (const std::string& path : *finder_.packed_)
        byName.emplace(folded(fs::path(path).filename().string()), path);
    }
    return onlyMatch(byName, name);
  }

  std::optional<fs::path> onlyMatch(const Listing& listing, const std::string& name) const {
    const std::string wanted = folded(name);
    const auto [first, end] = listing.equal_range(wanted);
    if (wanted.empty() || first == end) return std::nullopt;
    if (std::next(first) != end) {
      throw InputError(where_, "{} could be {} or {}; write the name exactly", quote(name),
                       quote(first->second), quote(std::next(first)->second));
    }
    return first->second;
  }

  void block(const fs::path& steps, const Confinement::Route& route) {
    if (refusal_.empty())
      refusal_ = fmt::format("{} is {}", quote((folder_ / steps).string()), confinement_.whyBlocked(route));
  }

  /// A mere guess that lies outside is passed over in silence.
  bool mayEnter(const fs::path& steps) {
    const Confinement::Route route = confinement_.route(folder_, steps);
    if (!route.mayEnter && route.hasLink) block(steps, route);
    return route.mayEnter;
  }

  std::optional<fs::path> fileLike(std::span<const std::string> steps) {
    fs::path found;
    for (const std::string& step : steps) {
      if (!mayEnter(found / step)) return std::nullopt;
      if (finder_.exists(folder_ / found / step)) {
        found /= step;
        continue;
      }
      const std::optional<fs::path> match = onlyMatch(finder_.listingOf(folder_ / found), step);
      if (!match || !mayEnter(found /= *match)) return std::nullopt;
    }
    const bool isFile = confinement_.allows(folder_, found) && finder_.isFile(folder_ / found);
    return isFile ? std::optional(folder_ / found) : std::nullopt;
  }

  ReferenceFinder& finder_;
  const Confinement& confinement_;
  const fs::path& folder_;
  const Location& where_;
  std::string refusal_;
};

bool ReferenceFinder::isFile(const fs::path& path) const {
  std::error_code error;
  return packed_ ? packed_->contains(path.lexically_normal().string()) : fs::is_regular_file(path, error);
}

bool ReferenceFinder::exists(const fs::path& path) const {
  std::error_code error;
  if (!packed_) return fs::exists(path, error);
  const std::string prefix = prefixOf(path);
  const auto within = packed_->lower_bound(prefix);
  return isFile(path) || (within != packed_->end() && within->starts_with(prefix));
}

const ReferenceFinder::Listing& ReferenceFinder::packedListingOf(const fs::path& folder) {
  const std::string prefix = prefixOf(folder);
  const auto [entry, isNew] = packedListings_.try_emplace(prefix);
  if (!isNew || !packed_) return entry->second;
  std::set<std::string> names;
  for (auto path = packed_->lower_bound(prefix); path != packed_->end() && path->starts_with(prefix); ++path)
    names.insert(path->substr(prefix.size(), path->find('/', prefix.size()) - prefix.size()));
  for (const std::string& name : names) entry->second.emplace(folded(name), name);
  return entry->second;
}

const ReferenceFinder::Listing& ReferenceFinder::listingOf(const fs::path& folder) {
  if (packed_) return packedListingOf(folder);
  const fs::path path = folder.empty() ? "." : folder;
  const auto [entry, isNew] = listings_.try_emplace(idOf(path));
  if (!isNew) return entry->second;
  std::set<std::string> names;
  std::error_code error;
  for (fs::directory_iterator each(path, error), end; !error && each != end; each.increment(error))
    names.insert(each->path().filename().string());
  for (const std::string& name : names) entry->second.emplace(folded(name), name);
  return entry->second;
}

ReferenceFinder::Result ReferenceFinder::findWithin(const Confinement& confinement, const fs::path& folder,
                                                    std::string_view written, const Location& where,
                                                    Log& log) {
  written = trimmed(written);
  if (written.empty() || written.find('\0') != std::string_view::npos) return {};
  Search search(*this, confinement, folder, where);
  if (auto found = search.exactly(std::string(written))) return {found};
  std::vector<std::string> names = spellings(written);
  for (const std::string& name : names) {
    if (auto found = search.exactly(name)) return {found};
  }
  for (const std::string& name : spellings(written)) {
    for (std::string& other : withOtherImageEndings(name)) names.push_back(std::move(other));
  }
  for (const std::string& name : names) {
    if (auto found = search.nearBy(name)) {
      // A relative path that is blocked may lead to another file of that name.
      const bool mayBeOther = !search.refusal().empty() && name.starts_with("../");
      log.note(where, "took {} to mean {}{}", quote(written), quote(found->string()),
               mayBeOther ? ", since " + search.refusal() : "");
      return {found};
    }
  }
  return {std::nullopt, search.refusal()};
}

std::optional<FileId> idOf(const fs::path& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return std::nullopt;
  return FileId(status.st_dev, status.st_ino);
}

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

}  // namespace headlight
