#pragma once

#include "core/suite/case_runner.h"
#include "core/survey/changes.h"

namespace headlight {

/// What a model's record says about the case's pictures.
struct Testimony {
  /// The recorded bounds count if the golden has lost its own.
  std::optional<Bounds> bounds;
  /// The case's words and all its files are what they were, so another driver explains a difference in
  /// detail.
  bool hasSameInputs = false;
  Remeshing remeshing = Remeshing::None;
};

/// The path of a case's golden. Throws InputError if it lies outside the confinement.
fs::path placeOfGolden(const CaseTask& task, std::string_view suffix, const Confinement& confinement);

/// Throws InputError if writing the golden would follow a link out of the goldens folder.
void refuseLinkOutside(const fs::path& golden, const CaseTask& task);

/// Holds a case's files against their goldens, and fills in its outcome. A file is known by its suffix, which
/// follows the case's name: ".png", "/0003.depth.npy". Any method may throw InputError.
class GoldenCheck {
 public:
  /// The outcome's `driver` must be set already.
  GoldenCheck(const CaseTask& task, Tolerance tolerance, const Confinement& confinement, CaseOutcome& outcome)
      : task_(task), tolerance_(std::move(tolerance)), confinement_(confinement), outcome_(outcome) {}

  /// Only a case's first picture is given the scene's bounds.
  void checkPicture(const std::string& suffix, const Image& picture, const std::optional<Bounds>& bounds,
                    const Testimony& record);
  void checkAov(const std::string& suffix, const std::string& bytes);
  void checkText(const std::string& suffix, const std::string& text);

  void finish();

 private:
  using Comparer = std::function<Judgement(std::string_view golden, const Location&)>;

  /// `encode` gives a new golden. Returns whether there is an old one.
  bool check(const std::string& suffix, const Comparer& compare, const std::function<std::string()>& encode);
  Judgement judgePicture(const Image& picture, std::string_view golden, const Location& where,
                         const JudgeOptions& options, const Testimony& record) const;
  void fail(Verdict::Status status, const std::string& suffix, const std::string& message);
  JudgeOptions optionsFor(const std::string& suffix) const;

  const CaseTask& task_;
  Tolerance tolerance_;
  const Confinement& confinement_;
  CaseOutcome& outcome_;
  /// The suffixes of the files that have failed.
  std::vector<std::string> failures_;
};

}  // namespace headlight
