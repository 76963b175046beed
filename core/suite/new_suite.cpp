#include "core/suite/new_suite.h"

#include "core/suite/pattern.h"

namespace headlight {

NewSuite writeNewSuite(const fs::path& folder, Files& files) {
  std::error_code error;
  if (!fs::is_directory(folder, error))
    throw InputError({folder.string()}, "this is not a folder; give --init the one that holds the models");
  NewSuite suite{(folder / "suite.yaml").lexically_normal()};
  if (fs::exists(fs::symlink_status(suite.file, error)))
    throw InputError({suite.file.string()},
                     "--init would overwrite this file; use it as it is, or delete it");
  suite.models = matchPattern(folder, "**/*", files.confinement(), {}).names.size();
  if (suite.models == 0)
    throw InputError({folder.string()},
                     "there is no model there; 'headlight --help' lists the endings that are looked for");
  files.write(suite.file, R"(version: 1
goldens: goldens
defaults:
  args: [--size, "256"]
cases:
  - name: models
    input: "**/*"  # Every model in this folder and below it, also those that are added later.
    # The whole model is checked. For pictures from more sides too, take the '#' off the next line.
    # vary: {azimuth: [30, 210], elevation: [30, -30]}
)");
  return suite;
}

}  // namespace headlight
