// One run of a converter, and Headlight's side of what channel.py describes.
#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>

#include "core/base/binary/bytes.h"
#include "core/base/embedded.h"
#include "core/base/system/child_process.h"
#include "core/base/text/strings.h"
#include "core/base/text/text.h"
#include "core/formats/converters/converter.h"

namespace headlight {
namespace {

/// Runs the scripts that come as descriptors 4 and up as modules, and has the last one convert.
constexpr const char* loader = R"(import sys
sys.path = [p for p in sys.path if p]
for number, name in enumerate(sys.argv[3:], 4):
    module = sys.modules[name] = type(sys)(name)
    with open(number, "rb") as script:
        exec(compile(script.read(), name + ".py", "exec"), vars(module))
    if name == "channel":
        module.start(float(sys.argv[2]))
sys.modules["channel"].serve(module.convert, sys.argv[1]))";

double limitFrom(const char* variable, double fallback) {
  const char* text = std::getenv(variable);
  const std::optional<double> value = text != nullptr ? parseNumber(text) : fallback;
  if (!value || !(*value > 0 && *value < 1e9))
    throw InputError({variable}, "this is not a number above 0; correct it, or unset it");
  return *value;
}

class Conversion {
 public:
  Conversion(const Converter& converter, const ModelSource& source)
      : converter_(converter), source_(source), paths_{source.path} {}

  /// The subject and the content of the converter's last message.
  std::pair<std::string, std::string> run(const std::string& kind, std::string_view input, bool isModel) {
    start(kind);
    sendFile(input, isModel);
    while (true) {
      const std::string request = receive();
      const std::string subject = receive();
      std::string content = receive();
      const Location where = placeOf(subject);
      if (request == "model") return {subject, std::move(content)};
      if (request == "layer" || request == "image") answer(where.file, content, request == "layer");
      if (request == "name") answerName(where.file, content);
      if (request == "warning") source_.log().warn(where, "{}", content);
      if (request == "loss") source_.log().lose(where, "{}", content);
      if (request == "error") throw InputError(where, "{}", content);
      if (request == "memory")
        refuse(fmt::format("it passed the limit of {:g} MiB; raise HEADLIGHT_CONVERTER_MIB, or simplify it",
                           mebibytes_));
      if (request == "broken")
        throw MissingConverter("{}: {} ({})", where.file, howToInstall(converter_), content);
    }
  }

 private:
  void start(const std::string& kind) {
    const std::optional<fs::path> python = findInterpreter(converter_);
    if (!python) throw MissingConverter("{}: {}", source_.path.string(), howToInstall(converter_));
    auto [ours, theirs] = makeChannel();
    channel_ = std::move(ours);
    const Descriptor null(open("/dev/null", O_RDWR | O_CLOEXEC));
    std::vector<std::string> arguments = {"-c", loader, kind, std::to_string(mebibytes_)};
    std::vector<int> descriptors = {null.get(), null.get(), null.get(), theirs.get()};
    std::vector<Descriptor> scripts;
    for (const std::string& name : split(converter_.scripts, ' ')) {
      arguments.push_back(name);
      descriptors.push_back(scripts.emplace_back(memoryFile(embeddedFile(name + ".py"))).get());
    }
    child_.emplace(*python, arguments, descriptors);
  }

  [[noreturn]] void refuse(const std::string& cause) const {
    throw InputError(source_.at(), "the converter for {} did not finish: {}", converter_.reads, cause);
  }

  void waitFor(short events) {
    pollfd wanted{channel_.get(), events, 0};
    do {
      if (clock_.seconds() > seconds_)
        refuse(fmt::format(
            "it passed the limit of {:g} seconds; raise HEADLIGHT_CONVERTER_SECONDS, or simplify it",
            seconds_));
    } while (poll(&wanted, 1, 50) <= 0);
  }

  [[noreturn]] void refuseEnd() {
    const std::string ending = child_ ? child_->wait() : "";
    refuse(
        fmt::format("it ended with {}, so the file is damaged or needs more than {:g} MiB; export it again, "
                    "or raise HEADLIGHT_CONVERTER_MIB",
                    ending.empty() ? "no model" : ending, mebibytes_));
  }

  std::string take(size_t count) {
    while (received_.size() < count) {
      waitFor(POLLIN);
      if (!readSome(channel_.get(), received_)) refuseEnd();
    }
    std::string rest = received_.substr(count);
    received_.resize(count);
    return std::exchange(received_, std::move(rest));
  }

  std::string receive() { return take(load<uint64_t>(take(8).data())); }

  /// A child that has ended may have said why, so a failure is left for the next read to find.
  void send(std::string_view field) {
    const std::string length = littleEndian(field.size(), 8);
    for (std::string_view rest : {std::string_view(length), field}) {
      while (!rest.empty()) {
        waitFor(POLLOUT);
        const ssize_t sent = ::send(channel_.get(), rest.data(), rest.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
        if (sent < 0 && errno == EFAULT) refuse("the file has become shorter; run this again");
        if (sent < 0 && errno != EAGAIN && errno != EINTR) return;
        rest.remove_prefix(static_cast<size_t>(std::max<ssize_t>(sent, 0)));
      }
    }
  }

  /// The libraries read text only as plain UTF-8.
  void sendFile(std::string_view bytes, bool isModel) {
    if (!isModel || bytes.starts_with("PXR-USDC")) return send(bytes);
    send(Text(bytes, source_.at()).view());
  }

  Location placeOf(const std::string& subject) const {
    const std::vector<std::string> numbers = split(subject + ":0", ':');
    const auto index = static_cast<size_t>(parseInteger(numbers[0]).value_or(0));
    return {paths_[index < paths_.size() ? index : 0].string(),
            static_cast<int>(parseInteger(numbers[1]).value_or(0))};
  }

  /// Sends a file's number, or nothing if it is missing, and then its bytes, unless they were sent before.
  void answer(const fs::path& referrer, const std::string& written, bool isModel) {
    std::optional<fs::path> path = source_.assets.find(referrer.parent_path(), written, {referrer.string()});
    UnpackedFile found;
    if (path && !numbers_.contains(path->lexically_normal())) {
      found = isModel ? source_.assets.openModel(*path) : UnpackedFile{*path, source_.assets.open(*path)};
      numbers_[path->lexically_normal()] = paths_.size();
      paths_.push_back(found.path);
    }
    send(path ? std::to_string(numbers_[path->lexically_normal()]) : "");
    sendFile(found.file ? found.file->bytes() : "", isModel);
  }

  void answerName(const fs::path& referrer, const std::string& written) {
    send(source_.assets.find(referrer.parent_path(), written, {referrer.string()}) ? "0" : "");
    send("");
  }

  const Converter& converter_;
  const ModelSource& source_;
  const double seconds_ = limitFrom("HEADLIGHT_CONVERTER_SECONDS", limits::converterSeconds);
  const double mebibytes_ = limitFrom("HEADLIGHT_CONVERTER_MIB", limits::converterMebibytes);
  Stopwatch clock_;
  Descriptor channel_;
  std::optional<ChildProcess> child_;
  std::string received_;
  /// The files that the converter has been sent, by their numbers. The input is 0.
  std::vector<fs::path> paths_;
  std::map<fs::path, size_t> numbers_ = {{source_.path.lexically_normal(), 0}};
};

Model convert(const ModelSource& source, const std::string& kind) {
  const auto [upAndUnit, glb] =
      Conversion(*converterFor(findFormat("." + kind)), source).run(kind, source.bytes, true);
  Model model = readGltf({.path = source.path, .bytes = glb, .assets = source.assets, .isConverted = true});
  model.isExact = false;
  model.up = upAndUnit.starts_with('Z') ? Axis::Z : Axis::Y;
  model.unit = upAndUnit.substr(std::min<size_t>(upAndUnit.size(), 1));
  return model;
}

}  // namespace

std::string runConverter(const Converter& converter, const ModelSource& source, std::string_view input) {
  return Conversion(converter, source).run(std::string(converter.name), input, false).second;
}

Model readStep(const ModelSource& source) {
  return convert(source, "step");
}

Model readIges(const ModelSource& source) {
  return convert(source, "iges");
}

Model readUsd(const ModelSource& source) {
  return convert(source, "usd");
}

}  // namespace headlight
