#pragma once

#include "core/suite/golden_check.h"
#include "core/suite/model_record.h"
#include "core/survey/changes.h"

namespace headlight {

/// Whether another suite that is still there wrote the record.
bool isOfAnotherSuite(const RecordHead& head, const fs::path& suiteFile, const fs::path& goldens);

/// Holds a case's model against its record. Any method may throw InputError.
class RecordCheck {
 public:
  /// The constructor compares the model with its record. `assets` must have just loaded the shots.
  RecordCheck(const CaseTask& task, const Request& request, const ShotList& shots, Assets& assets);

  const Testimony& testimony() const { return testimony_; }
  /// A PNG that shows where the surface has moved. Empty if it has not, or if no one will look.
  std::string distancePng(const Image& picture, const Camera& camera) const;

  /// Adds its result to that of the goldens, and under --update a new record if one is due.
  void finish(CaseOutcome& outcome);

 private:
  void compare();
  std::string checksum() const;
  Survey survey(const Survey* earlier) const;
  std::string newRecord() const;

  const CaseTask& task_;
  const ShotList& shots_;
  Assets& assets_;
  bool isBareModel_;
  fs::path path_;
  std::optional<InputFile> file_;
  std::optional<RecordHead> head_;
  Changes changes_;
  Testimony testimony_;
  /// Why the record cannot be read.
  std::string damage_;
};

}  // namespace headlight
