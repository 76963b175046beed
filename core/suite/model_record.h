#pragma once

#include "core/survey/survey.h"

// The JSON file beside a golden that says what its model was. docs/golden-tests.md describes it.
namespace headlight {

/// A record is named for its case, with this ending.
constexpr std::string_view recordEnding = ".model.json";

/// All of a record but its survey.
struct RecordHead {
  /// The suite's file, from the goldens folder, and the case's `name` there.
  std::string suite;
  std::string family;
  std::string input;
  std::string args;
  /// A checksum of all the files that were read. While it and `args` stay the same, nothing need be measured.
  std::string checksum;
  /// What the camera frames.
  Bounds bounds;
  /// The error of the survey's surface in the file's unit. Nothing if there is no survey.
  std::optional<double> accuracy;
};

/// The survey, if there is one, is stored with a rough copy of its surface that can be held to `limit`.
std::string encodeRecord(const RecordHead& head, const Survey* survey, double limit);

/// Both decoders throw InputError.
RecordHead decodeRecordHead(std::string_view bytes, const Location& where);
Survey decodeRecordedSurvey(std::string_view bytes, const Location& where);

}  // namespace headlight
