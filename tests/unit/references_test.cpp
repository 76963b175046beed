#include "core/base/system/references.h"

#include "tests/unit/support.h"

namespace headlight::tests {
namespace {

/// Relative to the folder, or "missing".
std::string foundIn(const TemporaryFolder& folder, std::string_view written, Log& log,
                    const Confinement& confinement = {}) {
  const std::optional<fs::path> path =
      ReferenceFinder(confinement).find(folder.path() / "model", written, {}, log);
  return path ? path->lexically_normal().lexically_relative(folder.path()).string() : "missing";
}

TEST_CASE("a name from another machine finds its file, and only a guess is noted") {
  struct Case {
    const char* written;
    const char* file;
    bool isGuess;
  };
  for (const Case& each : std::to_array<Case>({{"maps\\wood.png", "model/maps/wood.png", false},
                                               {"\"old wood.png\"", "model/old wood.png", false},
                                               {"old%20wood.png", "model/old wood.png", false},
                                               {"100%25.png", "model/100%25.png", false},
                                               {"gr\xFCn.png", "model/gr\xC3\xBCn.png", false},
                                               {"gr\xC3\xBCn.png", "model/gru\xCC\x88n.png", true},
                                               {"MAPS/Wood.PNG", "model/maps/wood.png", true},
                                               {R"(C:\Users\a\maps\wood.png)", "model/maps/wood.png", true},
                                               {"wood.png", "textures/wood.png", true}})) {
    const TemporaryFolder folder;
    folder.write("model/model.obj");
    folder.write(each.file);
    Log log;
    CHECK(foundIn(folder, each.written, log) == each.file);
    CHECK(log.notes().size() == (each.isGuess ? 1 : 0));
  }
}

TEST_CASE("an exact name wins, and a guess between two files is refused") {
  const TemporaryFolder folder;
  for (const char* name : {"model/wood.png", "model/Wood.png", "model/folder.png/a"}) folder.write(name);
  Log log;
  CHECK(foundIn(folder, "Wood.png", log) == "model/Wood.png");
  CHECK(foundIn(folder, "folder.png", log) == "missing");
  CHECK_THROWS_AS(foundIn(folder, "WOOD.png", log), InputError);
}

TEST_CASE("no path, link or search leads out of a confinement") {
  const TemporaryFolder folder;
  folder.write("model/model.obj");
  const fs::path secret = folder.write("textures/secret.png");
  fs::create_symlink(secret, folder.path() / "model/link.png");
  for (const std::string& written :
       std::vector<std::string>{secret, "../textures/secret.png", "secret.png", "link.png"}) {
    Log log;
    CHECK(foundIn(folder, written, log) != "missing");
    CHECK(foundIn(folder, written, log, Confinement(folder.path() / "model")) == "missing");
    CHECK(log.warnings().size() == 1);
  }
}

}  // namespace
}  // namespace headlight::tests
