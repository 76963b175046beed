#include "core/render/realtime/surface/user_source.h"

#include "core/base/text/glsl.h"
#include "core/base/text/strings.h"
#include "core/base/text/text.h"
#include "core/gl/shader_source.h"

namespace headlight {
namespace {

/// The first prefix marks the names that models/user.glsl offers, and the second the user's that would clash.
constexpr std::string_view publicPrefix = "user_";
constexpr std::string_view ownPrefix = "users_own_";

/// Drivers word their messages in their own ways, and some drop a file's number. But all give the line, so
/// the user's lines count from here.
constexpr long long lineOffset = 10'000'000;

std::string withNamesApart(std::string_view source, std::string_view program) {
  const std::set<std::string_view> taken = globalNamesIn(tokenizeGlsl(program));
  const std::vector<GlslToken> tokens = tokenizeGlsl(source);
  std::set<std::string_view> declared = globalNamesIn(tokens);
  declared.erase("shade");

  std::string result;
  const char* copied = source.data();
  for (const GlslToken& token : tokens) {
    const bool isOffered = taken.contains(std::string(publicPrefix).append(token.text));
    if (!isOffered && !taken.contains(token.text)) continue;
    result.append(copied, token.text.data())
        .append(isOffered && !declared.contains(token.text) ? publicPrefix : ownPrefix);
    copied = token.text.data();
  }
  return result.append(copied, source.data() + source.size());
}

std::string inUsersWords(std::string_view message) {
  const std::string_view text = message.substr(std::min(message.find_first_not_of(":) "), message.size()));
  return printable(replaced(replaced(trimmed(text), ownPrefix, ""), publicPrefix, ""));
}

/// The first error in a log, from lines such as "0:10000003(5): error: ..." and "0(10000003) : error C0000:
/// ...".
InputError errorIn(const std::string& log, const UserShader& shader) {
  const auto lineCount =
      std::count(shader.source.begin(), shader.source.end(), '\n') + (shader.source.ends_with('\n') ? 0 : 1);
  std::string withoutLine;
  for (const std::string& message : split(log, '\n')) {
    const size_t word = lowered(message).find("error");
    if (word == std::string::npos || message.find("warning") < word) continue;
    if (withoutLine.empty()) withoutLine = message.substr(word + 5);
    for (const GlslToken& token : tokenizeGlsl(message)) {
      const long long line = parseInteger(token.text).value_or(0) - lineOffset;
      if (line < 1) continue;
      const size_t start =
          std::max(word + 5, static_cast<size_t>(token.text.data() - message.data()) + token.text.size());
      return InputError({shader.file, static_cast<int>(std::min<long long>(line, lineCount))},
                        "{}; correct the GLSL here or just before", inUsersWords(message.substr(start)));
    }
  }
  return InputError(
      {shader.file},
      "the driver refuses it ({}); it must be GLSL 3.30 that defines 'vec3 shade(SurfacePoint p)'",
      inUsersWords(withoutLine.empty() ? log : withoutLine));
}

}  // namespace

const gl::Program& useWithShader(gl::Programs& programs, gl::ProgramSpec spec, const UserShader& shader) {
  const std::string program = gl::assembleShader(spec.fragment, spec.defines).text;
  spec.appendix = fmt::format("#line {}\n{}\n", lineOffset + 1, withNamesApart(shader.source, program));
  try {
    return programs.use(spec);
  } catch (const gl::CompileError& error) {
    throw errorIn(error.log, shader);
  }
}

}  // namespace headlight
