#include "core/jobs/sheet.h"

#include "cli/picture_flags.h"
#include "cli/rendering.h"
#include "core/base/text/strings.h"

namespace headlight::cli {
namespace {

constexpr size_t mostValues = 100;

GridAxis parseAxis(const std::string& text) {
  const auto [key, values] = splitAssignment(text, "--vary");
  GridAxis axis{key, splitList(values)};
  if (axis.labels.size() > mostValues || std::count(axis.labels.begin(), axis.labels.end(), "") > 0) {
    throw InputError({"--vary " + key},
                     "give from 1 to {} values with commas between, and vectors in [brackets]", mostValues);
  }
  return axis;
}

/// A key is a scene key, or the name of a flag that takes a value.
void vary(Arguments& arguments, SceneRequest& settings, const std::string& key, const std::string& value) {
  const std::vector<Flag> flags = pictureFlags().flags;
  const auto isNamed = [&](const Flag& flag) { return flag.name == "--" + key && !flag.value.empty(); };
  if (key == "time" || std::any_of(flags.begin(), flags.end(), isNamed)) {
    arguments.flags["--" + key].push_back(value);
  } else {
    settings.overrides.push_back({keyBehind(key), parseFlagValue(value, "--vary " + key)});
  }
}

Request cellAt(Arguments arguments, const SheetJob& job, size_t column, size_t row) {
  SceneRequest varied;
  vary(arguments, varied, job.columns.title, job.columns.labels[column]);
  if (!job.rows.labels.empty()) vary(arguments, varied, job.rows.title, job.rows.labels[row]);
  Request cell = requestOf(Mode::Render, arguments);
  cell.scene.overrides.insert(cell.scene.overrides.end(), varied.overrides.begin(), varied.overrides.end());
  return cell;
}

Exit runSheet(const Arguments& arguments, Console& console) {
  const std::vector<std::string> axes = arguments.all("--vary");
  if (axes.empty() || axes.size() > 2) {
    throw InputError(
        "'sheet' takes one --vary for columns and may take another for rows; for example: --vary "
        "shading.model=flat,phong");
  }
  SheetJob job{.columns = parseAxis(axes[0]),
               .rows = axes.size() > 1 ? parseAxis(axes[1]) : GridAxis(),
               .output = outputOf(arguments, ".png")};
  if (job.columns.title == job.rows.title)
    throw InputError({"--vary"}, "{} is varied twice; pick another key for the rows", quote(job.rows.title));
  for (size_t row = 0; row < std::max<size_t>(1, job.rows.labels.size()); ++row) {
    for (size_t column = 0; column < job.columns.labels.size(); ++column)
      job.cells.push_back(cellAt(arguments, job, column, row));
  }
  for (const GridAxis* axis : {&job.columns, &job.rows}) {
    if (!axis->title.empty())
      noteIdle(arguments, "--" + axis->title, "--vary sets it for each cell", console.log());
  }
  noteIdleQuality(arguments, job.output.path, console.log());
  return reportJob(renderSheet(engineFor(arguments), job, console.log()), arguments, job.output.path,
                   console);
}

}  // namespace

Command sheetCommand() {
  return {
      .name = "sheet",
      .summary = "Draw a labelled grid of stills over one or two keys",
      .operands = {"INPUT"},
      .groups = renderingFlags(
          {{"--output", "PATH", "A .png, .jpg or .webp, or - for standard output (NAME.png)", "-o"},
           {"--vary", "KEY=A,B,C", "A scene key, or a flag's name, for columns; again for rows"},
           timeFlag,
           qualityFlag}),
      .examples = {"headlight sheet teapot.obj --size 256 --vary shading.model=flat,gouraud,phong",
                   "headlight sheet scene.yaml --vary time=0,1,2 --vary 'lights.0.color=white,[1,0.5,0]'"},
      .run = runSheet};
}

}  // namespace headlight::cli
