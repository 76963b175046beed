#include "core/batch/workers.h"

#include <fcntl.h>
#include <poll.h>

#include "core/base/child_process.h"
#include "core/batch/receipt.h"

namespace headlight {
namespace {

class Worker {
 public:
  Worker(const WorkerPlan& plan, size_t number) : plan_(plan), number_(number) {}

  std::optional<size_t> item() const { return item_; }
  pollfd waitEntry() const { return {item_ ? channel_.get() : -1, POLLIN, 0}; }
  double secondsLeft() const { return item_ && plan_.timeout ? *plan_.timeout - watch_.seconds() : HUGE_VAL; }

  void begin(size_t index, const BatchItem& item) {
    const std::string message = packFields({item.input, item.output, item.cameras});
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
    process_.reset();
    return finish({.status = Outcome::Status::Failed, .error = error});
  }

  Outcome finish(Outcome outcome) {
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

Outcome serveItem(const WorkerJob& job, const BatchItem& item) {
  Log log(job.strict);
  Outcome outcome{.status = Outcome::Status::Failed};
  try {
    const Receipt receipt(job.root, item, job.flags);
    if (const std::optional<Outcome> earlier = job.resumes ? receipt.stillHolds() : std::nullopt)
      return *earlier;
    receipt.cancel();
    outcome.outputs = job.draw(item, log);
    outcome.warnings = log.warnings();
    receipt.write(outcome, log.references());
    outcome.status = Outcome::Status::Ok;
  } catch (const DriverError& error) {
    outcome.error = error.what();
  } catch (const MachineError& error) {
    outcome.error = error.what();
    outcome.endsBatch = true;
  } catch (const std::bad_alloc&) {
    outcome.error = "out of memory; lower --jobs or --size";
  } catch (const std::exception& error) {
    outcome.error = error.what();
  }
  outcome.warnings = log.warnings();
  return outcome;
}

}  // namespace

void runWorkers(const std::vector<BatchItem>& items, const WorkerPlan& plan,
                const std::function<void(size_t, const Outcome&)>& done) {
  std::vector<Worker> workers;
  for (size_t i = 0; i < std::min(plan.count, items.size()); ++i) workers.emplace_back(plan, i);
  for (size_t next = 0, ended = 0; ended < items.size();) {
    std::vector<pollfd> waits;
    double seconds = 3600;
    for (Worker& worker : workers) {
      if (!worker.item() && next < items.size()) {
        worker.begin(next, items[next]);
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
      if (outcome->endsBatch) throw MachineError("{}", outcome->error);
    }
  }
}

void serveBatch(const WorkerJob& job) {
  std::string received;
  while (readSome(STDIN_FILENO, received)) {
    const std::vector<std::string> fields = takeFields(received);
    if (fields.size() == 3)
      writeAll(STDIN_FILENO, packFields(toFields(serveItem(job, {fields[0], fields[1], fields[2]}))));
  }
}

}  // namespace headlight
