#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace headlight {

namespace fs = std::filesystem;

/// The folders beside a model's own in which Gazebo, Maya, 3ds Max and download sites keep its textures.
inline constexpr std::array textureFoldersBeside = {
    "textures",     "texture",           "tex", "maps", "images", "materials", "materials/textures",
    "sourceimages", "sceneassets/images"};

/// Where a model lies, which decides what it may read when there is no --confine.
struct ModelPlace {
  fs::path model;
  /// The folder that was given to `batch`, or that holds the suite or the scene file which names the model.
  std::optional<fs::path> project;

  bool operator==(const ModelPlace&) const = default;
};

/// The folders that reading is kept in. A default one allows everything. No answer depends on which files and
/// folders exist outside them.
class Confinement {
 public:
  Confinement() = default;
  /// Allows the folder that --confine names. Throws InputError unless it is a folder.
  explicit Confinement(const fs::path& folder);
  /// Allows the model's folder, the texture folders beside that, and its project.
  explicit Confinement(const ModelPlace& place);

  /// Returns this confinement if it is set, or else one that allows a search through these folders.
  Confinement orElse(const std::vector<fs::path>& folders) const;
  bool isSet() const { return !roots_.empty(); }

  /// Where a path leads, once ".." and links are resolved.
  struct Route {
    bool isInside = true;
    /// The path is inside, or is a folder on the way there.
    bool mayEnter = true;
    /// The path follows a link that lies inside.
    bool hasLink = false;
    /// The smallest folder that holds both the confinement and the route.
    fs::path extent;
  };
  /// Follows a path that was written in `folder`, and need not exist. The folder itself is taken on trust.
  Route route(const fs::path& folder, const fs::path& written) const;
  bool allows(const fs::path& folder, const fs::path& written = {}) const {
    return route(folder, written).isInside;
  }

  /// The words "outside ...; cure" for a route that is not inside.
  std::string whyBlocked(const Route& route) const;
  /// The whole message for a path that a link leads outside.
  std::string refusalOfLink(const fs::path& path, const Route& route) const;
  /// Empty, unless the user's path is written as one inside, and a link there leads it out. Then it is the
  /// message that says so.
  std::string refusalOf(const fs::path& path) const;

 private:
  bool holds(const fs::path& resolved) const;
  bool liesAbove(const fs::path& resolved) const;

  /// What messages call the allowed folders, after the word "outside".
  std::string name_;
  std::vector<fs::path> roots_;
  /// The folder that holds a model's own, and with it the texture folders.
  fs::path aboveModel_;
};

}  // namespace headlight
