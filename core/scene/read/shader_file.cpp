#include "core/scene/read/shader_file.h"

#include "core/base/system/input_file.h"
#include "core/base/text/glsl.h"
#include "core/base/text/strings.h"
#include "core/base/text/text.h"
#include "core/document/fields.h"

namespace headlight {
namespace {

bool startsWith(std::span<const GlslToken> tokens, std::initializer_list<std::string_view> words) {
  return tokens.size() >= words.size() &&
         std::equal(words.begin(), words.end(), tokens.begin(),
                    [](std::string_view word, const GlslToken& token) { return token.text == word; });
}

/// How many of the first tokens say what needs no saying here, and would clash with Headlight's own
/// declarations.
size_t redundantTokens(std::span<const GlslToken> tokens) {
  if (startsWith(tokens, {"uniform", "float", "time", ";"}) ||
      startsWith(tokens, {"uniform", "vec2", "resolution", ";"}))
    return 4;
  // shade() must match its prototype, qualifiers included.
  if (startsWith(tokens, {"const", "SurfacePoint"}) || startsWith(tokens, {"const", "in", "SurfacePoint"}))
    return 1;
  if (!startsWith(tokens, {"#", "version"})) return 0;
  const auto isOnLine = [&](const GlslToken& token) { return token.line == tokens[0].line; };
  return static_cast<size_t>(std::find_if_not(tokens.begin(), tokens.end(), isOnLine) - tokens.begin());
}

/// Refuses a global `in`, `out` or unset uniform, which would be zero and spoil the picture silently.
void checkGlobal(std::span<const GlslToken> tokens, const std::string& file) {
  const std::string_view word = tokens[0].text;
  if (word == "in" || word == "out" || word == "varying")
    throw InputError({file, tokens[0].line},
                     "a shader has no '{}' variables of its own; read p, and return the colour from shade",
                     word);
  if (word != "uniform") return;
  const auto ends = [](const GlslToken& token) { return token.text == ";" || token.text == "="; };
  const auto end = std::find_if(tokens.begin(), tokens.end(), ends);
  if (end == tokens.end() || end->text == "=") return;
  throw InputError({file, tokens[0].line},
                   "nothing sets this uniform; make it a const with a value, or use p.color for a texture");
}

}  // namespace

std::shared_ptr<const UserShader> readShader(const Node& node, Files& files, Log& log) {
  if (node.kind == Node::Kind::Null || readText(node) == "none") return nullptr;
  const std::optional<fs::path> path = files.find(node.folder(), node.text, node.where, log, node.namedBy());
  if (!path) {
    throw InputError(node.where, "shader {} was not found; correct the path{}", quote(node.text),
                     node.fromFlag ? "" : ", which is relative to this file");
  }
  const auto shader = std::make_shared<UserShader>();
  shader->file = path->string();
  const InputFile file(*path, limits::shaderBytes);
  const Text text(file.bytes(), {shader->file});

  // Only the code is kept, each token in its place, so that no driver trips over the letters of a comment.
  const std::string source = replaced(text.view(), unicodeMinus, "-");
  shader->source = source;
  std::replace_if(
      shader->source.begin(), shader->source.end(), [](char c) { return c != '\n'; }, ' ');
  const std::vector<GlslToken> tokens = tokenizeGlsl(source);
  bool hasShade = false;
  int depth = 0;
  for (std::span<const GlslToken> rest = tokens; !rest.empty();) {
    if (const size_t count = redundantTokens(rest)) {
      rest = rest.subspan(count);
      continue;
    }
    const std::string_view token = rest[0].text;
    if (token == "(" || token == "{") ++depth;
    if (token == ")" || token == "}") --depth;
    if (depth == 0 && !rest[0].isDirective) checkGlobal(rest, shader->file);
    if (token[0] < ' ' || token[0] > '~')
      throw InputError({shader->file, rest[0].line},
                       "GLSL has only ASCII outside its comments; type this line again");
    hasShade = hasShade || startsWith(rest, {"shade", "("});
    shader->readsTime = shader->readsTime || token == "time";
    shader->discards = shader->discards || token == "discard";
    shader->source.replace(static_cast<size_t>(token.data() - source.data()), token.size(), token);
    rest = rest.subspan(1);
  }
  if (!hasShade) {
    throw InputError(
        {shader->file},
        "it does not define shade; write 'vec3 shade(SurfacePoint p) {{ return p.color; }}', with no main");
  }
  return shader;
}

}  // namespace headlight
