#include "core/batch/workers.h"

#include <fcntl.h>
#include <poll.h>

#include "core/base/system/child_process.h"
#include "core/base/text/strings.h"
#include "core/batch/receipt.h"

namespace headlight {
namespace {

class Worker {
 public:
  Worker(const WorkerPlan& plan, size_t number) : plan_(plan), number_(number) {}

  std::optional<size_t> item() const { return item_; }
  pollfd waitEntry() const { return {item_ ? channel_.get() : -1, POLLIN, 0}; }
  double secondsLeft() const { return item_ && plan_.timeout ? *plan_.timeout - watch_.seconds() : HUGE_VAL; }

  void begin(size_t index, const BatchItem& item, Replacing replacing) {
    const std::string message =
        packFields({item.input, item.output, item.cameras, std::to_string(static_cast<int>(replacing))});
    // One that has died between two items is simply replaced.
    if (!process_ || !writeAll(channel_.get(), message)) {
      start();
      writeAll(channel_.get(), message);
    }
    item_ = index;
    watch_ = {};
  }

  /// The item's outcome, once there is one.
  std::optional<Outcome> collect(bool isReadable) {
    if (isReadable && !readSome(channel_.get(), received_)) {
      return fail(fmt::format(
          "drawing it ended its worker with {}; it may be damaged, or too large for this machine's memory",
          process_->kill()));
    }
    if (const std::vector<std::string> fields = takeFields(received_); !fields.empty())
      return finish(outcomeFrom(fields));
    if (secondsLeft() > 0) return std::nullopt;
    return fail(fmt::format("it passed the timeout of {:g} s; raise --timeout", plan_.timeout.value_or(0)));
  }

 private:
  void start() {
    auto [ours, theirs] = makeChannel();
    const Descriptor null(open("/dev/null", O_WRONLY | O_CLOEXEC));
    process_ = std::make_unique<ChildProcess>("/proc/self/exe", plan_.arguments(number_),
                                              std::vector{theirs.get(), null.get(), null.get()});
    channel_ = std::move(ours);
    received_.clear();
  }

  Outcome fail(const std::string& error) {
    return finish({.status = Outcome::Status::Failed, .error = error, .damage = Outcome::Damage::Worker});
  }

  Outcome finish(Outcome outcome) {
    if (outcome.damage == Outcome::Damage::Worker) process_.reset();
    outcome.seconds = watch_.seconds();
    item_.reset();
    return outcome;
  }

  const WorkerPlan& plan_;
  size_t number_;
  std::unique_ptr<ChildProcess> process_;
  Descriptor channel_;
  std::string received_;
  std::optional<size_t> item_;
  Stopwatch watch_;
};

struct Postponement : std::exception {
  explicit Postponement(std::vector<std::string> files) : wouldReplace(std::move(files)) {}

  std::vector<std::string> wouldReplace;
};

void postponeIfNeeded(const std::vector<Destination>& existing, Replacing replacing, const Receipt& receipt) {
  if (replacing == Replacing::Anything) return;
  const std::set<FileId> own = existing.empty() ? std::set<FileId>() : receipt.intactOutputs();
  std::vector<std::string> foreign;
  for (const Destination& output : existing) {
    if (!own.contains(idOf(output.path).value_or(FileId()))) foreign.push_back(output.path.string());
  }
  if (replacing == Replacing::Nothing || !foreign.empty()) throw Postponement(std::move(foreign));
}

Outcome drawItem(Engine& engine, const WorkerJob& job, const BatchItem& item, Replacing replacing, Log& log) {
  Files& files = engine.files();
  const Receipt receipt(job.root, item, job.flags);
  if (std::optional<Outcome> earlier = job.resumes ? receipt.stillHolds(files) : std::nullopt)
    return *earlier;
  files.beforeWriting = [&](const std::vector<Destination>& existing) {
    postponeIfNeeded(existing, replacing, receipt);
    receipt.cancel();
  };
  Request request = job.request;
  request.scene.input = item.input;
  request.output = item.output;
  request.dataSet.cameras = item.cameras;
  const JobResult result = engine.run(request, log);
  Outcome outcome{.outputs = result.outputs, .warnings = log.warnings(), .idleFlags = result.idleFlags};
  receipt.write(outcome, files.dependencies());
  return outcome;
}

Outcome serveItem(Engine& engine, const WorkerJob& job, const BatchItem& item, Replacing replacing) {
  std::vector<std::string> details;
  Log log(job.strict, {.detail = [&](const std::string& detail) { details.push_back(detail); }});
  engine.forgetFiles();
  Outcome outcome;
  const auto fail = [&](const std::string& error, Outcome::Damage damage) {
    outcome = {
        .status = Outcome::Status::Failed, .warnings = log.warnings(), .error = error, .damage = damage};
  };
  try {
    outcome = drawItem(engine, job, item, replacing, log);
  } catch (const Postponement& postponement) {
    outcome = {.status = Outcome::Status::Postponed, .outputs = postponement.wouldReplace};
  } catch (const DriverError& error) {
    fail(error.what(), Outcome::Damage::Worker);  // The driver may keep the memory that it ran out of.
  } catch (const MachineError& error) {
    fail(error.what(), Outcome::Damage::Batch);
  } catch (const std::bad_alloc&) {
    fail("out of memory; lower --jobs or --size", Outcome::Damage::Worker);
  } catch (const std::exception& error) {
    fail(error.what(), Outcome::Damage::None);
  }
  outcome.details = std::move(details);
  outcome.filesRead = engine.files().inputs();
  return outcome;
}

}  // namespace

void runWorkers(const std::vector<BatchItem>& items, const WorkerPlan& plan, Replacing replacing,
                const std::function<void(size_t, const Outcome&)>& done) {
  std::vector<Worker> workers;
  for (size_t i = 0; i < std::min(plan.count, items.size()); ++i) workers.emplace_back(plan, i);
  for (size_t next = 0, ended = 0; ended < items.size();) {
    std::vector<pollfd> waits;
    double seconds = 3600;
    for (Worker& worker : workers) {
      if (!worker.item() && next < items.size()) {
        worker.begin(next, items[next], replacing);
        ++next;
      }
      waits.push_back(worker.waitEntry());
      seconds = std::min(seconds, worker.secondsLeft());
    }
    poll(waits.data(), waits.size(), static_cast<int>(std::ceil(std::max(seconds, 0.0) * 1000)));
    for (size_t i = 0; i < workers.size(); ++i) {
      const std::optional<size_t> index = workers[i].item();
      std::optional<Outcome> outcome = index ? workers[i].collect(waits[i].revents != 0) : std::nullopt;
      if (!outcome) continue;
      outcome->input = items[*index].input;
      done(*index, *outcome);
      ++ended;
      if (outcome->damage == Outcome::Damage::Batch) throw MachineError("{}", outcome->error);
    }
  }
}

void serveBatch(Engine& engine, const WorkerJob& job) {
  std::string received;
  while (readSome(STDIN_FILENO, received)) {
    const std::vector<std::string> fields = takeFields(received);
    if (fields.size() != 4) continue;
    const auto replacing = static_cast<Replacing>(parseInteger(fields[3]).value_or(0));
    writeAll(STDIN_FILENO,
             packFields(toFields(serveItem(engine, job, {fields[0], fields[1], fields[2]}, replacing))));
  }
}

}  // namespace headlight
