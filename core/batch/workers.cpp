#include "core/batch/workers.h"

#include "core/base/text/strings.h"
#include "core/batch/receipt.h"

namespace headlight {
namespace {

Outcome failedOutcome(const Failure& failure) {
  return {.status = Outcome::Status::Failed, .error = failure.error, .damage = failure.damage};
}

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

void runWorkers(const std::vector<BatchItem>& items, const WorkerPlan& plan, Replacing replacing,
                const std::function<void(size_t, const Outcome&)>& done) {
  const auto task = [&](size_t index) {
    const BatchItem& item = items[index];
    return packFields({item.input, item.output, item.cameras, std::to_string(static_cast<int>(replacing))});
  };
  runTasks(items.size(), plan, task, [&](size_t index, const Reply& reply) {
    std::string_view message = reply.message;
    Outcome outcome = reply.failure ? failedOutcome(*reply.failure) : outcomeFrom(takeFields(message));
    outcome.input = items[index].input;
    outcome.seconds = reply.seconds;
    done(index, outcome);
    if (outcome.damage == Damage::Run) throw MachineError("{}", outcome.error);
    return outcome.damage;
  });
}

void serveBatch(Engine& engine, const WorkerJob& job) {
  serveTasks([&](std::string_view task) {
    const std::vector<std::string> fields = takeFields(task);
    const auto replacing = static_cast<Replacing>(parseInteger(fields.at(3)).value_or(0));
    return packFields(toFields(serveItem(engine, job, {fields[0], fields[1], fields[2]}, replacing)));
  });
}

}  // namespace headlight
