#pragma once

#include "cli/console.h"
#include "core/base/system/files.h"
#include "core/compare/verdict.h"

// What 'compare', 'test' and 'diff' have in common.
namespace headlight::cli {

constexpr Flag reportFlag{"--report", "FILE.html", "Write a page that shows each failure"};
constexpr Flag junitFlag{"--junit", "FILE.xml", "Write the results for a CI service"};
constexpr Flag summaryFlag{"--summary", "FILE.md",
                           "Write the results as Markdown, for a pull request's job summary"};

/// --max-diff, --exact and --ignore, after the command's own --tolerance.
std::vector<Flag> toleranceFlags(std::string_view toleranceHelp);
/// The tolerance that the flags give, apart from the amounts of --tolerance. Throws InputError.
Tolerance toleranceOf(const Arguments& arguments);

/// The files that --report, --junit and --summary name.
std::vector<Destination> reportsOf(const Arguments& arguments);
/// Writes the files of reportsOf(), and under GitHub Actions an annotation for each failure.
void writeReports(const Report& report, const Arguments& arguments, Files& files, Console& console);

Json toJson(const Verdict& verdict);
Json toJson(const Report& report);

/// A line for each verdict that did not simply pass, and a summary. Empty if `quiet` and all passed.
std::vector<std::string> toLines(const Report& report, bool quiet);
/// The lines for a verdict that stands alone.
std::vector<std::string> toLines(const Verdict& verdict, bool quiet);

Exit exitFor(const Report& report);

}  // namespace headlight::cli
