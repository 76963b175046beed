#include "core/base/system/confinement.h"

#include <algorithm>
#include <climits>
#include <deque>
#include <numeric>

#include "core/base/error.h"
#include "core/base/system/folder.h"
#include "core/base/text/strings.h"

namespace headlight {
namespace {

bool isWithin(const fs::path& path, const fs::path& folder) {
  return std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first == folder.end();
}

fs::path commonFolder(fs::path folder, const fs::path& path) {
  while (folder.has_relative_path() && !isWithin(path, folder)) folder = folder.parent_path();
  return folder;
}

/// The path relative to the folder. It is in lower case, since a texture folder's name may be in any case.
fs::path stepsBelow(const fs::path& folder, const fs::path& path) {
  return folder.empty() ? fs::path() : fs::path(lowered(path.lexically_relative(folder).string()));
}

}  // namespace

Confinement::Confinement(const fs::path& folder)
    : name_(quote(folder.string()) + ", so --confine blocks it"), roots_{resolvedPath(folder)} {
  if (std::error_code error; !fs::is_directory(folder, error))
    throw InputError({"--confine"}, "{} is not a folder; name the one that holds the inputs",
                     quote(folder.string()));
}

Confinement::Confinement(const ModelPlace& place)
    : name_("the folders that the model may read"),
      roots_{resolvedPath(place.model.parent_path())},
      aboveModel_(roots_[0].parent_path()) {
  if (place.project) roots_.push_back(resolvedPath(*place.project));
  // Caches such as git-annex's make each file a link into one store.
  if (std::error_code error;
      fs::is_symlink(place.model, error) && fs::is_regular_file(resolvedPath(place.model), error))
    roots_.push_back(resolvedPath(place.model).parent_path());
}

Confinement Confinement::orElse(const std::vector<fs::path>& folders) const {
  if (isSet()) return *this;
  Confinement search;
  search.name_ = "the folder that is searched";
  for (const fs::path& folder : folders) search.roots_.push_back(resolvedPath(folder));
  return search;
}

bool Confinement::holds(const fs::path& resolved) const {
  if (std::ranges::any_of(roots_, [&](const fs::path& root) { return isWithin(resolved, root); }))
    return true;
  const fs::path steps = stepsBelow(aboveModel_, resolved);
  return std::ranges::any_of(textureFoldersBeside, [&](const char* name) { return isWithin(steps, name); });
}

bool Confinement::liesAbove(const fs::path& resolved) const {
  if (std::ranges::any_of(roots_, [&](const fs::path& root) { return isWithin(root, resolved); }))
    return true;
  const fs::path steps = stepsBelow(aboveModel_, resolved);
  return !steps.empty() &&
         std::ranges::any_of(textureFoldersBeside, [&](const char* name) { return isWithin(name, steps); });
}

Confinement::Route Confinement::route(const fs::path& folder, const fs::path& written) const {
  if (!isSet() || roots_[0] == "/") return {};
  constexpr int mostLinks = 40;  // Linux follows no more.
  int links = 0;
  Route route;
  fs::path at = resolvedPath(folder);
  bool isAstray = false;
  bool isRefused = false;
  for (std::deque<fs::path> steps(written.begin(), written.end()); !steps.empty();) {
    const fs::path step = std::move(steps.front());
    steps.pop_front();
    if (step.empty() || step == ".") continue;
    if (step == "..") {
      // Following "x/.." would reveal whether a folder x exists outside.
      isRefused |= isAstray;
      at = at.parent_path();
      continue;
    }
    at /= step;
    const bool isOutside = !holds(at) && !liesAbove(at);
    // From the first step outside, the rest is taken as written, since links out there are secret too.
    if (isOutside && route.extent.empty())
      route.extent =
          commonFolder(commonFolder(roots_[0], at),
                       std::accumulate(steps.begin(), steps.end(), at, std::divides()).lexically_normal());
    std::error_code error;
    const fs::path target = fs::read_symlink(at, error);
    // readlink fails past PATH_MAX, so a link there would pass for a plain file.
    isRefused |= at.native().size() >= PATH_MAX || links > mostLinks;
    if (error || isRefused) {
      isAstray = isOutside;
      continue;
    }
    ++links;
    route.hasLink |= holds(at);
    steps.insert(steps.begin(), target.begin(), target.end());
    at = at.parent_path();
  }
  route.isInside = !isRefused && holds(at);
  route.mayEnter = route.isInside || (!isRefused && liesAbove(at));
  if (route.extent.empty()) route.extent = commonFolder(roots_[0], at);
  return route;
}

std::string Confinement::whyBlocked(const Route& route) const {
  const fs::path below = route.extent.lexically_relative(resolvedPath({}));
  const fs::path shown = below.native().size() < route.extent.native().size() ? below : route.extent;
  return fmt::format("outside {}; move it inside, or allow it with --confine {}", name_,
                     shellPath(shown.string()));
}

std::string Confinement::refusalOfLink(const fs::path& path, const Route& route) const {
  return located({path.string()}, "a link leads it " + whyBlocked(route));
}

std::string Confinement::refusalOf(const fs::path& path) const {
  if (!isSet()) return "";
  const fs::path whole = fs::absolute(path).lexically_normal();
  fs::path above;
  for (const fs::path& step : whole) {
    if (!holds(resolvedPath(above /= step))) continue;
    const Route rest = route(above, whole.lexically_relative(above));
    return rest.isInside ? "" : refusalOfLink(path, rest);
  }
  return "";
}

}  // namespace headlight
