#include "core/base/system/references.h"

#include "core/base/text/strings.h"
#include "tests/unit/support.h"

namespace headlight::tests {
namespace {

/// Relative to the folder, or "missing".
std::string foundIn(const TemporaryFolder& folder, std::string_view written, Log& log,
                    const Confinement& confinement = {}) {
  const std::optional<fs::path> path = Files(confinement).find(folder.path() / "model", written, {}, log);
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
    // A warning about a mere guess would tell that the file is there.
    CHECK(log.warnings().size() == (written == "secret.png" ? 0 : 1));
  }
}

/// A few steps among the names that the test below gives its files, folders and links.
std::string randomPath(Random& random) {
  constexpr std::array steps = {"..", "..", "..", ".", "model", "a", "b", "A", "textures", "x.png", "y.png"};
  std::string path = steps[random.below(steps.size())];
  for (size_t more = random.below(6); more > 0; --more) (path += '/') += steps[random.below(steps.size())];
  return path;
}

TEST_CASE("what a search finds is inside, and neither it nor its messages depend on what lies outside") {
  size_t foundCount = 0;
  for (unsigned seed = 0; seed < 30; ++seed) {
    Random random(seed);
    const TemporaryFolder folder;
    const fs::path model = folder.write("a/model/x.png").parent_path();
    folder.write("a/model/textures/x.png");
    for (const char* link : {"a", "b", "y.png"}) fs::create_symlink(randomPath(random), model / link);
    std::vector<std::string> paths(100);
    for (std::string& path : paths) path = randomPath(random) + "/x.png";
    const auto answers = [&] {
      std::vector<std::string> all;
      for (const std::string& path : paths) {
        Log log;
        const std::optional<fs::path> found = Files(Confinement(model)).find(model, path, {}, log);
        if (found) CHECK(fs::canonical(*found).string().starts_with(fs::canonical(model).string() + "/"));
        foundCount += found ? 1U : 0U;
        all.push_back(found.value_or("").string() + joined(log.warnings(), "") + joined(log.notes(), ""));
      }
      return all;
    };
    const std::vector<std::string> before = answers();
    for (const char* name : {"x.png", "a/x.png", "a/a/x.png", "a/b/b/y.png", "a/textures/x.png", "b/a/x.png"})
      folder.write(name);
    fs::create_symlink("/etc", folder.path() / "a/A");
    CHECK(answers() == before);
  }
  CHECK(foundCount > 1000);
}

}  // namespace
}  // namespace headlight::tests
