#pragma once

#include "cli/console.h"
#include "core/jobs/still.h"

// What the commands that draw have in common.
namespace headlight::cli {

constexpr Flag deviceFlag{"--device", "auto|cpu|N",
                          "A GPU if one works, else software (auto, or HEADLIGHT_DEVICE)"};

constexpr Flag rasterizerFlag{
    "--rasterizer", "auto|gl|cpu",
    "Who finds the visible triangles: cpu on a software driver (auto, or HEADLIGHT_RASTERIZER)"};

constexpr Flag confineFlag{"--confine", "DIR",
                           "Let an input read the files below DIR and no others (a model's own folders)"};

constexpr Flag overwriteFlag{
    "--overwrite", "", "Replace other programs' files, and links, under the names that Headlight chooses"};

constexpr Flag lenientFlag{"--lenient", "", "End with status 0, not 4, if a picture is blank or incomplete"};

constexpr Flag qualityFlag{"--quality", "1..100", "For JPEG (92), video (85) and WebP (lossless)"};
constexpr Flag timeFlag{"--time", "T", "The moment to show, in seconds (0)"};

Flag passFlag();

/// What the flags ask of the first operand, with no outputs yet. Throws InputError.
Request requestOf(Mode mode, const Arguments& arguments);

gl::DeviceChoice deviceChoice(const Arguments& arguments);
Rasterizer rasterizerOf(const Arguments& arguments);
Confinement confinementOf(const Arguments& arguments);
/// Makes Files that obey --confine and --overwrite.
Files filesFor(const Arguments& arguments);

/// The engine of this `number` of `processes` that share the machine. It is never torn down: see main(). The
/// first call makes it, and must come before any thread starts.
Engine& engineFor(const Arguments& arguments, int processes = 1, size_t number = 0);

/// The flags of a command that draws: its own, then the picture and reporting flags.
std::vector<FlagGroup> renderingFlags(std::vector<Flag> own);

/// The output is what -o names, or else the input's name with this ending in the current folder.
Destination outputOf(const Arguments& arguments, std::string_view ending);

/// If the flag was given, notes that it has no effect, and why.
void noteIdle(const Arguments& arguments, std::string_view flag, std::string_view reason, Log& log);

/// If --quality was given, and the output is of a kind that has none, notes that.
void noteIdleQuality(const Arguments& arguments, const fs::path& output, Log& log);

/// Prints a command's result, with the log's losses, and gives the status that those call for.
Exit reportPicture(Json json, const std::vector<std::string>& lines, Console& console);

/// Like reportPicture, for what a job wrote to `output`.
Exit reportJob(const JobResult& result, const Arguments& arguments, const fs::path& output, Console& console);

}  // namespace headlight::cli
