#pragma once

#include "core/model/material.h"

namespace headlight {

/// What a program means by the files that it writes, where their format leaves that open.
struct Exporter {
  /// A shell pattern for a line, in lower case, by which the program names itself.
  std::string_view signature;
  double sinceVersion = 0;

  /// The formats, by their endings, in which it keeps its own Z as the up axis.
  std::string_view zUpIn;
  /// Where its comment states Y as the vertical axis, up is −Y.
  bool statesYForDown = false;
  /// It shades a PLY file that has no normals flat.
  bool isFlatWithoutNormals = false;
  /// In MTL and FBX, its plain colours are in linear light, and a map replaces them.
  bool hasLinearColors = false;
  /// It spreads a Principled BSDF over the classic values and maps. This is the exponent of a roughness of 0
  /// in MTL.
  double principledShininess = 0;
  /// Its textures are pixel art.
  bool hasHardTexels = false;
  /// It cuts out by a colour map's alpha, and does not say so.
  bool cutsOutByColorAlpha = false;
  /// Where it names no mode, COLLADA's <transparency> is 0 for an opaque surface.
  bool invertsTransparency = false;
  /// A skinned mesh follows its own node as well as its joints.
  bool skinsFollowNodes = false;

  bool isPrincipled() const { return principledShininess > 0; }
  /// The two functions change a material, as the file gives it, into what the program showed.
  void interpretColors(Material& material) const;
  void interpretTexels(Material& material) const;
};

/// The program that a line of this text names: a file's first comments, or its field for the authoring tool.
/// If none is known, the result has no signature and asks for nothing.
const Exporter& exporterOf(std::string_view text);

}  // namespace headlight
