#pragma once

#include "cli/console.h"
#include "core/base/system/files.h"
#include "core/report/verdict.h"

// What 'compare' and 'test' have in common.
namespace headlight::cli {

constexpr Flag reportFlag{"--report", "FILE.html", "Write a page that shows each failure"};
constexpr Flag junitFlag{"--junit", "FILE.xml", "Write the results for a CI service"};

/// The files that --report and --junit name.
std::vector<Destination> reportsOf(const Arguments& arguments);
void writeReports(const std::string& title, const std::vector<Verdict>& verdicts, const Arguments& arguments,
                  Files& files);

Json toJson(const Verdict& verdict);
Json toJson(const std::vector<Verdict>& verdicts);

/// A line for each that did not simply pass, and a summary. Empty if `quiet` and all passed.
std::vector<std::string> toLines(const std::vector<Verdict>& verdicts, bool quiet);

Exit exitFor(const std::vector<Verdict>& verdicts);

}  // namespace headlight::cli
