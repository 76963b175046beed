#include "core/formats/obj/mtl.h"

#include <array>

#include "core/base/system/input_file.h"
#include "core/base/text/text.h"
#include "core/formats/line_scanner.h"
#include "core/formats/up_axis.h"

namespace headlight {
namespace {

enum class Value { Color, Number, Map };

struct Keyword {
  std::string_view written;
  /// As tinyobjloader spells it.
  std::string_view canonical;
  Value value;
};

// clang-format off
constexpr auto keywords = std::to_array<Keyword>({
    {"ka", "Ka", Value::Color}, {"kd", "Kd", Value::Color}, {"ks", "Ks", Value::Color}, {"ke", "Ke", Value::Color},
    {"ns", "Ns", Value::Number}, {"d", "d", Value::Number}, {"tr", "Tr", Value::Number},
    {"illum", "illum", Value::Number}, {"pr", "Pr", Value::Number}, {"pm", "Pm", Value::Number},
    {"map_kd", "map_Kd", Value::Map}, {"map_ka", "map_Ka", Value::Map}, {"map_ks", "map_Ks", Value::Map},
    {"map_ke", "map_Ke", Value::Map}, {"map_d", "map_d", Value::Map}, {"map_opacity", "map_d", Value::Map},
    {"map_pr", "map_Pr", Value::Map}, {"map_pm", "map_Pm", Value::Map},
    {"bump", "bump", Value::Map}, {"map_bump", "bump", Value::Map},
    {"norm", "norm", Value::Map}, {"map_norm", "norm", Value::Map}, {"map_normal", "norm", Value::Map},
    {"map_kn", "norm", Value::Map}, {"map_ns", "map_Ns", Value::Map},
    {"refl", "refl", Value::Map}, {"map_refl", "refl", Value::Map},
    {"disp", "disp", Value::Map}, {"map_disp", "disp", Value::Map}, {"decal", "decal", Value::Map},
    {"ni", "Ni", Value::Number}, {"tf", "Tf", Value::Color}, {"ps", "Ps", Value::Number}, {"map_ps", "map_Ps", Value::Map},
    {"pc", "Pc", Value::Number}, {"pcr", "Pcr", Value::Number},
    {"aniso", "aniso", Value::Number}, {"anisor", "anisor", Value::Number},
});
// clang-format on

/// A name or a path without a comment after it, and with its white space evened out.
std::string tidyName(std::string_view text) {
  std::string name = replaced(text, "\t", " ");
  const size_t comment = (name + ' ').find(" # ");
  return std::string(trimmed(std::string_view(name).substr(0, comment)));
}

std::string loosely(const std::string& name) {
  return replaced(replaced(replaced(lowered(name), "\"", ""), " ", ""), "_", "");
}

/// The options before a map's name, with their numbers spelt plainly, and the name.
std::string tidyMap(LineScanner& scanner) {
  std::string options;
  // tinyobjloader always takes three numbers for a vector, and would take the name for the third.
  int numbersDue = 0;
  std::string filler;
  const auto completeVector = [&] {
    for (; numbersDue > 0; --numbersDue) options += filler;
  };
  for (bool afterOption = false; !scanner.rest().empty();) {
    const std::string rest = tidyName(scanner.rest());
    const std::string first = rest.substr(0, rest.find(' '));
    if (first == rest) break;
    const std::optional<double> number = afterOption ? scanner.toNumber(first) : std::nullopt;
    const bool isArgument = afterOption && (first.size() == 1 || equalIgnoringCase(first, "on") ||
                                            equalIgnoringCase(first, "off"));
    if (!number && !isArgument && !first.starts_with('-')) break;
    if (number) {
      --numbersDue;
    } else {
      completeVector();
      numbersDue = first.size() == 2 && first[0] == '-' ? 3 : 0;
      filler = lowered(first) == "-s" ? "1 " : "0 ";
    }
    options += (number ? fmt::format("{}", *number) : lowered(first)) + " ";
    afterOption = true;
    scanner.word();
  }
  completeVector();
  return options + tidyName(scanner.rest());
}

/// The values of a statement as tinyobjloader wants them; empty for one that cannot be used.
std::string tidyValues(const Keyword& keyword, LineScanner& scanner, Log& log) {
  if (keyword.value == Value::Map) return tidyMap(scanner);
  const std::string form = lowered(scanner.rest());
  if (form.starts_with("spectral") || form.starts_with("xyz")) {
    log.warn(scanner.here(), "spectral and XYZ colours are left out; write {} as r g b", keyword.canonical);
    return "";
  }
  if (form.starts_with("-halo")) scanner.word();
  if (scanner.atLineEnd()) return "";
  dvec3 values(scanner.anyNumber(keyword.canonical));
  if (keyword.value == Value::Color && !scanner.atLineEnd()) {
    values.y = scanner.anyNumber(keyword.canonical);
    values.z = scanner.anyNumber(keyword.canonical);
  }
  if (isFinite(vec3(values))) return fmt::format("{} {} {}", values.x, values.y, values.z);
  log.warn(scanner.here(), "{} is not a number, so its default is used; correct it", keyword.canonical);
  return "";
}

}  // namespace

void MaterialLibrary::load(std::string_view names, const Location& where) {
  const std::string whole = tidyName(names);
  std::vector<std::string> missing;
  const size_t blockedBefore = source_.assets.files().blockedCount();
  if (const auto path = source_.assets.find(source_.folder(), whole, where)) return read(*path);
  const std::vector<std::string> words = split(whole, ' ');
  std::string name;
  for (const std::string& word : words) {
    name += word + " ";
    if (&word != &words.back() && !lowered(replaced(word, "\"", "")).ends_with(".mtl")) continue;
    if (const auto path = source_.assets.find(source_.folder(), name, where)) {
      read(*path);
    } else if (!trimmed(name).empty()) {
      missing.push_back(quote(trimmed(name)));
    }
    name.clear();
  }
  if (missing.empty()) return;
  lacksFile_ = true;
  // A pair of files that was renamed still names the old one.
  const std::string sibling = nameWithoutEnding(source_.path) + ".mtl";
  const auto renamed =
      filesRead_.empty() ? source_.assets.find(source_.folder(), sibling, where) : std::nullopt;
  if (renamed) read(*renamed);
  // Many an OBJ comes without its MTL. One that is blocked may well be there.
  if (!renamed && source_.assets.files().blockedCount() > blockedBefore)
    return source_.log().lose(where, "material file {} is not read, so a plain grey is used",
                              joined(missing, " and "));
  source_.log().warn(
      where, "material file {} was not found, so {} is used; put it beside the model or correct the name",
      joined(missing, " and "), renamed ? quote(sibling) : "a plain grey");
}

void MaterialLibrary::read(const fs::path& path) {
  if (!filesRead_.insert(path).second) return;
  const std::shared_ptr<const InputFile> file = source_.assets.open(path, limits::documentBytes);
  parse(Text(file->bytes(), {path.string()}).view(), path);
}

void MaterialLibrary::parse(std::string_view text, const fs::path& path) {
  LineScanner scanner(text, path.string(), source_.log());
  // Older MTL files name their program, and leave its version to the OBJ file. One may also be written by
  // hand.
  const Exporter& own = exporterOf(leadingComments(text));
  const bool goesByObj = own.signature == objExporter_.signature || !objExporter_.hasLinearColors;
  const Exporter& exporter = goesByObj && !objExporter_.signature.empty() ? objExporter_ : own;
  Definition* current = nullptr;
  while (scanner.nextLine()) {
    const std::string word = lowered(scanner.word());
    if (word == "endmtl") current = nullptr;
    if (word == "newmtl") {
      const std::string name = tidyName(scanner.rest());
      const auto [entry, isNew] =
          definitions_.try_emplace(name, Definition{.name = name, .file = path, .exporter = &exporter});
      current = isNew ? &entry->second : nullptr;
    }
    const auto* keyword = std::ranges::find(keywords, word, &Keyword::written);
    if (current == nullptr || keyword == keywords.end()) continue;
    const std::string values = tidyValues(*keyword, scanner, source_.log());
    if (values.empty()) continue;
    current->statements += fmt::format("{} {}\n", keyword->canonical, values);
    current->lines[std::string(keyword->canonical)] = scanner.line();
  }
}

uint32_t MaterialLibrary::use(std::string_view name, const Location& where) {
  const auto [entry, isNew] = indices_.try_emplace(tidyName(name), static_cast<uint32_t>(used_.size() + 1));
  if (isNew) used_.emplace_back(entry->first, where);
  return entry->second;
}

const MaterialLibrary::Definition* MaterialLibrary::definitionOf(const std::string& name) const {
  if (const auto exact = definitions_.find(name); exact != definitions_.end()) return &exact->second;
  const auto loose = byLooseName_.find(loosely(name));
  return loose != byLooseName_.end() ? loose->second : nullptr;
}

std::vector<Material> MaterialLibrary::finish() {
  for (const auto& [name, definition] : definitions_) byLooseName_.try_emplace(loosely(name), &definition);
  std::vector<Material> materials(1);
  // Scanners often write one material and never choose it.
  if (used_.empty() && definitions_.size() == 1) {
    source_.log().note(source_.at(), "there is no usemtl, so the only material is used");
    materials[0] = interpretMtl(definitions_.begin()->second, source_.assets);
  }
  for (const auto& [name, where] : used_) {
    const Definition* definition = definitionOf(name);
    materials.push_back(definition != nullptr ? interpretMtl(*definition, source_.assets) : Material());
    const bool meansNone = name.empty() || name == "None" || name == "(null)" || lowered(name) == "default";
    if (definition == nullptr && !lacksFile_ && !meansNone) {
      source_.log().warn(
          where,
          "material {} is not defined, so a plain grey is used; add it to the MTL file that mtllib names",
          quote(name));
    }
  }
  return materials;
}

}  // namespace headlight
