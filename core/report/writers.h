#pragma once

#include "core/compare/verdict.h"

namespace headlight {

/// One HTML page that needs no other file.
std::string htmlReport(const Report& report);

/// JUnit XML, as CI services read it.
std::string junitReport(const Report& report);

/// GitHub's Markdown, within the size of a job summary.
std::string markdownSummary(const Report& report);

/// The workflow command by which GitHub Actions shows a failure. Its file is given relative to `workspace`.
std::string githubAnnotation(const Verdict& verdict, const std::filesystem::path& workspace);

}  // namespace headlight
