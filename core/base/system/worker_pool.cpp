#include "core/base/system/worker_pool.h"

#include <fcntl.h>
#include <poll.h>

#include <cmath>
#include <memory>

#include "core/base/binary/bytes.h"
#include "core/base/log.h"
#include "core/base/system/child_process.h"

namespace headlight {
namespace {

bool sendMessage(int channel, const std::string& message) {
  return writeAll(channel, littleEndian(message.size(), sizeof(uint64_t)) + message);
}

/// The message, once all of it is there. Each side sends only one at a time.
std::optional<std::string> takeMessage(std::string& received) {
  constexpr size_t header = sizeof(uint64_t);
  if (received.size() < header || received.size() - header < load<uint64_t>(received.data()))
    return std::nullopt;
  return std::exchange(received, {}).substr(header);
}

class Worker {
 public:
  Worker(const WorkerPlan& plan, size_t number) : plan_(plan), number_(number) {}

  std::optional<size_t> task() const { return task_; }
  pollfd waitEntry() const { return {task_ ? channel_.get() : -1, POLLIN, 0}; }
  double secondsLeft() const { return task_ && plan_.timeout ? *plan_.timeout - watch_.seconds() : HUGE_VAL; }

  void begin(size_t index, const std::string& message) {
    // A worker that has died between two tasks is simply replaced.
    if (!process_ || !sendMessage(channel_.get(), message)) {
      start();
      sendMessage(channel_.get(), message);
    }
    task_ = index;
    watch_ = {};
  }

  /// The task's reply, once there is one.
  std::optional<Reply> collect(bool isReadable) {
    if (isReadable && !readSome(channel_.get(), received_)) {
      return fail(fmt::format(
          "drawing it ended its worker with {}; it may be damaged, or too large for this machine's memory",
          process_->kill()));
    }
    if (std::optional<std::string> message = takeMessage(received_)) return finish({std::move(*message)});
    if (secondsLeft() > 0) return std::nullopt;
    return fail(fmt::format("it passed the timeout of {:g} s; raise --timeout", plan_.timeout.value_or(0)));
  }

  void stop() { process_.reset(); }

 private:
  void start() {
    auto [ours, theirs] = makeChannel();
    const Descriptor null(open("/dev/null", O_WRONLY | O_CLOEXEC));
    process_ = std::make_unique<ChildProcess>("/proc/self/exe", plan_.arguments(number_),
                                              std::vector{theirs.get(), null.get(), null.get()});
    channel_ = std::move(ours);
    received_.clear();
  }

  Reply fail(const std::string& error) {
    stop();
    return finish({.failure = Failure{error, Damage::Worker}});
  }

  Reply finish(Reply reply) {
    reply.seconds = watch_.seconds();
    task_.reset();
    return reply;
  }

  const WorkerPlan& plan_;
  size_t number_;
  std::unique_ptr<ChildProcess> process_;
  Descriptor channel_;
  std::string received_;
  std::optional<size_t> task_;
  Stopwatch watch_;
};

}  // namespace

void runTasks(size_t count, const WorkerPlan& plan, const std::function<std::string(size_t)>& task,
              const std::function<Damage(size_t, const Reply&)>& done) {
  std::vector<Worker> workers;
  for (size_t i = 0; i < std::min(plan.count, count); ++i) workers.emplace_back(plan, i);
  for (size_t next = 0, ended = 0; ended < count;) {
    std::vector<pollfd> waits;
    double seconds = 3600;
    for (Worker& worker : workers) {
      if (!worker.task() && next < count) {
        worker.begin(next, task(next));
        ++next;
      }
      waits.push_back(worker.waitEntry());
      seconds = std::min(seconds, worker.secondsLeft());
    }
    poll(waits.data(), waits.size(), static_cast<int>(std::ceil(std::max(seconds, 0.0) * 1000)));
    for (size_t i = 0; i < workers.size(); ++i) {
      const std::optional<size_t> index = workers[i].task();
      if (!index) continue;
      const std::optional<Reply> reply = workers[i].collect(waits[i].revents != 0);
      if (!reply) continue;
      if (done(*index, *reply) == Damage::Worker) workers[i].stop();
      ++ended;
    }
  }
}

void serveTasks(const std::function<std::string(std::string_view)>& answer) {
  std::string received;
  while (readSome(STDIN_FILENO, received)) {
    if (const std::optional<std::string> task = takeMessage(received))
      sendMessage(STDIN_FILENO, answer(*task));
  }
}

std::optional<Failure> failureOf(const std::function<void()>& work) {
  try {
    work();
    return std::nullopt;
  } catch (const DriverError& error) {
    return Failure{error.what(), Damage::Worker};  // The driver may keep the memory that it ran out of.
  } catch (const MissingConverter& error) {
    return Failure{error.what(), Damage::Format};
  } catch (const MachineError& error) {
    return Failure{error.what(), Damage::Run};
  } catch (const std::bad_alloc&) {
    return Failure{"out of memory; lower --jobs or --size", Damage::Worker};
  } catch (const std::exception& error) {
    return Failure{error.what()};
  }
}

}  // namespace headlight
