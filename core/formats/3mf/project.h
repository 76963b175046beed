#pragma once

#include "core/formats/3mf/package.h"

namespace headlight::three_mf {

/// A part of a slicer's object: one of its components, or a range of its triangles.
struct Volume {
  std::string id;
  size_t firstTriangle = 0;
  size_t lastTriangle = SIZE_MAX;
  /// Filaments count from 1, and 0 is the object's.
  size_t filament = 0;
  /// False for a modifier, a negative part, or a support's blocker or enforcer.
  bool isPrinted = true;
  bool isNegative = false;
  bool isModifier = false;
};

struct ObjectSettings {
  std::string name;
  size_t filament = 0;
  /// Bambu Studio and OrcaSlicer list parts, in the order of the components.
  std::vector<Volume> parts;
  /// PrusaSlicer lists ranges, in the order of the triangles.
  std::vector<Volume> ranges;
  /// A modifier has another filament than the object.
  bool isRecolored = false;
};

struct Plate {
  size_t number = 0;
  std::string name;
  /// An object's id, and which of the build's items with that id it is, from 0.
  std::set<std::pair<std::string, size_t>> instances;
};

/// What a slicer saves beside the model. It is empty for any other 3MF.
struct Project {
  std::vector<std::optional<vec3>> filaments;
  /// The key is an object's id in the root model file.
  std::map<std::string, ObjectSettings, std::less<>> objects;
  std::vector<Plate> plates;
  /// The numbers of the plates whose filament changes at some height.
  std::set<size_t> bandedPlates;
  /// PrusaSlicer lists no plates, but lays beds like this one out on a grid.
  Bounds bed;
};

/// Settings that cannot be read are left out, as a loss.
Project readProject(const ZipArchive& archive, const ModelSource& source);

}  // namespace headlight::three_mf
