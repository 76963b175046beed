#include "core/batch/workers.h"

#include "core/base/binary/packing.h"
#include "core/batch/receipt.h"

namespace headlight {
namespace {

struct BatchTask {
  BatchItem item;
  Replacing replacing = Replacing::Nothing;

  auto members() { return std::tie(item, replacing); }
};

Outcome failedOutcome(const Failure& failure) {
  return {.status = Outcome::Status::Failed, .error = failure.error, .damage = failure.damage};
}

struct Postponement : std::exception {
  explicit Postponement(std::vector<std::string> files) : wouldReplace(std::move(files)) {}

  std::vector<std::string> wouldReplace;
};

void postponeIfNeeded(const std::vector<Destination>& existing, Replacing replacing,
                      const std::set<FileId>& own) {
  if (replacing == Replacing::Anything) return;
  std::vector<std::string> foreign;
  for (const Destination& output : existing) {
    if (!own.contains(idOf(output.path).value_or(FileId()))) foreign.push_back(output.path.string());
  }
  if (replacing == Replacing::Nothing || !foreign.empty()) throw Postponement(std::move(foreign));
}

Outcome drawItem(Engine& engine, const WorkerJob& job, const BatchItem& item, Replacing replacing, Log& log) {
  if (!item.refusal.empty()) throw InputError(item.refusal);
  Files& files = engine.files();
  const Request request = job.requestFor(item);
  const Receipt receipt(job.root, item, job.flags);
  const auto isReceipt = [](const fs::path&) { return true; };
  files.refuseForeign({receipt.path(), "-o", request.chosenBelow.value_or(job.root), isReceipt});
  if (std::optional<Outcome> earlier = job.resumes ? receipt.stillHolds(files) : std::nullopt)
    return *earlier;
  files.receipted = receipt.intactOutputs();
  files.beforeWriting = [&](const std::vector<Destination>& existing) {
    postponeIfNeeded(existing, replacing, files.receipted);
  };
  // New frames may come beside those that the receipt lists. One file is replaced whole, which its checksum
  // shows.
  if (!request.makesOneFileAt(request.output))
    files.beforeFirstWrite.emplace_back([receipt] { receipt.cancel(); });
  const JobResult result = engine.run(request, log);
  Outcome outcome{.outputs = result.outputs,
                  .warnings = log.warnings(),
                  .losses = log.losses(),
                  .notes = log.notes(),
                  .idleFlags = result.idleFlags};
  if (!outcome.losses.empty()) outcome.status = Outcome::Status::Incomplete;
  receipt.write(outcome, files.dependencies());
  return outcome;
}

Outcome serveItem(Engine& engine, const WorkerJob& job, const BatchItem& item, Replacing replacing) {
  std::vector<std::string> details;
  Log log(job.strict, {.detail = [&](const std::string& detail) { details.push_back(detail); }});
  engine.endJob();
  Outcome outcome;
  const std::optional<Failure> failure = failureOf([&] {
    try {
      outcome = drawItem(engine, job, item, replacing, log);
    } catch (const Postponement& postponement) {
      outcome = {.status = Outcome::Status::Postponed, .outputs = postponement.wouldReplace};
    }
  });
  if (failure) {
    outcome = failedOutcome(*failure);
    outcome.warnings = log.warnings();
  }
  outcome.details = std::move(details);
  outcome.filesRead = engine.files().inputs();
  return outcome;
}

}  // namespace

Request WorkerJob::requestFor(const BatchItem& item) const {
  Request own = request;
  own.scene.input = item.input;
  if (!item.project.empty()) own.scene.project = item.project;
  own.output = item.output;
  own.dataSet.cameras = item.cameras;
  return own;
}

void runWorkers(const std::vector<BatchItem>& items, const WorkerPlan& plan, Replacing replacing,
                const std::function<void(size_t, const Outcome&)>& done) {
  const auto task = [&](size_t index) { return packed(BatchTask{items[index], replacing}); };
  runTasks(items.size(), plan, task, [&](size_t index, const Reply& reply) {
    Outcome outcome = reply.failure ? failedOutcome(*reply.failure) : unpacked<Outcome>(reply.message);
    outcome.input = items[index].input;
    outcome.seconds = reply.seconds;
    done(index, outcome);
    if (outcome.damage == Damage::Run) throw MachineError("{}", outcome.error);
    return outcome.damage;
  });
}

void serveBatch(Engine& engine, const WorkerJob& job) {
  serveTasks([&](std::string_view task) {
    const auto [item, replacing] = unpacked<BatchTask>(task);
    return packed(serveItem(engine, job, item, replacing));
  });
}

}  // namespace headlight
