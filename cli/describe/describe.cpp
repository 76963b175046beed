#include "cli/describe/describe.h"

#include "core/base/system/output_file.h"
#include "core/base/text/strings.h"
#include "core/scene/read/load.h"
#include "core/suite/suite_file.h"

namespace headlight::cli {

std::string nameOf(const Section& section) {
  return replaced(split(section.noun, ' ').back(), "'", "");
}

void writeDescriptions(const std::string& folder) {
  const fs::path share = folder;
  writeFile(share / "man/man1/headlight.1", manualPage());
  writeFile(share / "bash-completion/completions/headlight", bashCompletion());
  writeFile(share / "zsh/site-functions/_headlight", zshCompletion());
  writeFile(share / "fish/vendor_completions.d/headlight.fish", fishCompletion());
  writeFile(share / "headlight/scene.schema.json", jsonSchema(sceneKeys()));
  writeFile(share / "headlight/suite.schema.json", jsonSchema(suiteKeys()));
}

}  // namespace headlight::cli
