#include <set>

#include "cli/command.h"
#include "cli/describe/describe.h"
#include "cli/help.h"
#include "cli/picture_flags.h"
#include "core/base/text/strings.h"

namespace headlight::cli {
namespace {

/// A line of text. The \& keeps a leading dot from being a request.
std::string roff(std::string_view text) {
  return "\\&" + replaced(replaced(replaced(text, "\\", "\\e"), "-", "\\-"), "'", "\\(aq") + '\n';
}

std::string roffEntry(std::string_view term, std::string_view meaning) {
  return ".TP\n\\fB" + roff(term) + "\\fR" + roff(meaning);
}

std::string roffFlags(const FlagGroup& group) {
  std::string text;
  for (const Flag& flag : group.flags) {
    if (!flag.help.empty()) text += roffEntry(usageOf(flag), flag.help);
  }
  return text;
}

std::string roffCommand(const Command& command) {
  std::string text = ".SS " + roff(usageOf(command)) + roff(fmt::format("{}.", command.summary));
  for (const FlagGroup& group : command.groups) {
    if (group.title == pictureFlags().title) {
      text += ".PP\nIt takes the PICTURE FLAGS.\n";
    } else {
      text += ".PP\n" + roff(fmt::format("{}:", group.title)) + roffFlags(group);
    }
  }
  for (const std::string_view example : command.examples) text += ".PP\n.EX\n" + roff(example) + ".EE\n";
  return text;
}

std::string roffKeys(const Section& section, std::set<const Section*>& done) {
  if (!done.insert(&section).second) return "";
  std::string text = ".SS " + roff(fmt::format("Keys of {}", section.noun));
  std::string nested;
  for (const Key& key : section.keys) {
    const std::string choices = key.value.choices.empty() ? "" : ": " + joined(key.value.choices, " | ");
    const std::string byDefault = key.byDefault.empty() ? "" : " Default: " + key.byDefault + ".";
    text +=
        roffEntry(std::string(key.name) + choices, replaced(std::string(key.meaning) + byDefault, "`", "'"));
    if (key.value.section) nested += roffKeys(key.value.section(), done);
  }
  return text + nested;
}

}  // namespace

std::string manualPage() {
  std::string page =
      ".TH HEADLIGHT 1 \"\" \"Headlight " HEADLIGHT_VERSION
      "\"\n.nh\n.ad l\n"
      ".SH NAME\nheadlight \\- render 3D models and scenes with no window, X server or GPU\n"
      ".SH SYNOPSIS\n.B headlight\nCOMMAND [FLAGS]\n.SH DESCRIPTION\n" +
      roff(fmt::format("INPUT is {}. A model comes out framed and lit with no flags.", inputKinds())) +
      ".SH COMMANDS\n";
  for (const Command& command : commands()) page += roffCommand(command);
  std::set<const Section*> done;
  return page + ".SH PICTURE FLAGS\n" + roffFlags(pictureFlags()) +
         ".SH SCENE FILES\nYAML or JSON. Paths are relative to the file, +Y is up, and angles are in "
         "degrees.\n" +
         roffKeys(sceneKeys(), done) + ".SH EXIT STATUS\n" + roff(exitStatuses) + ".SH ENVIRONMENT\n" +
         roffEntry("HEADLIGHT_DEVICE", "The default for --device.") +
         roffEntry("CUDA_VISIBLE_DEVICES", "The GPUs that --device auto may use.") +
         ".SH FILES\nBelow the prefix of the installation:\n" +
         roffEntry("share/headlight", "The reference scenes, and JSON Schemas of scene and suite files.") +
         roffEntry("share/doc/headlight", "The whole manual.");
}

}  // namespace headlight::cli
