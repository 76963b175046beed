#include "core/batch/batch.h"

#include "core/batch/receipt.h"
#include "core/image/animation/sequence_writer.h"

namespace headlight {

void reserveItem(const WorkerJob& job, const BatchItem& item, Files& files) {
  const Request request = job.requestFor(item);
  const bool isOneFile = request.makesOneFileAt(request.output);
  const Receipt receipt(job.root, item, job.flags);
  const DataSet& wanted = request.dataSet;
  const std::vector<Destination> known = outputsOf(
      wanted, isOneFile ? std::vector{item.output} : std::vector<std::string>(), request.chosenBelow);
  if (isOneFile) files.receipted = receipt.intactOutputs();
  files.reserve(known);
  // The frames of an input that was drawn before are left to its worker, since they may be millions in all.
  if (isOneFile || idOf(receipt.path()) || request.fromCameras || wanted.layout != Layout::None) return;
  const SequenceSpec frames{.output = item.output, .frames = static_cast<size_t>(request.frames.value_or(1))};
  if (!idOf(fs::path(frameAffixes(frames).first).parent_path() / ".")) return;
  for (const Destination& output : outputsOf(wanted, frameFileNames(frames), request.chosenBelow)) {
    files.refuseInput(output);
    files.refuseForeign(output);
  }
}

void surveyBatch(const std::vector<BatchItem>& items, const WorkerPlan& plan, Files& files) {
  runWorkers(items, plan, Replacing::Nothing, [&](size_t /*index*/, const Outcome& outcome) {
    for (const std::string& file : outcome.filesRead) files.protect(file);
  });
}

void drawBatch(const std::vector<BatchItem>& items, const WorkerPlan& plan, Files& files,
               const std::function<void(size_t, const Outcome&)>& done) {
  std::map<size_t, std::vector<std::string>> wouldReplace;
  runWorkers(items, plan, Replacing::OwnFiles, [&](size_t index, const Outcome& outcome) {
    for (const std::string& file : outcome.filesRead) {
      if (file != outcome.input) files.protect(file);  // listBatch has seen to the inputs themselves.
    }
    if (outcome.status != Outcome::Status::Postponed) return done(index, outcome);
    wouldReplace[index] = outcome.outputs;
  });

  std::vector<BatchItem> cleared;
  std::vector<size_t> indices;
  for (const auto& [index, outputs] : wouldReplace) {
    try {
      for (const std::string& output : outputs) files.refuseInput({output});
      cleared.push_back(items[index]);
      indices.push_back(index);
    } catch (const InputError& error) {
      done(index, {.input = items[index].input, .status = Outcome::Status::Failed, .error = error.what()});
    }
  }
  runWorkers(cleared, plan, Replacing::Anything,
             [&](size_t index, const Outcome& outcome) { done(indices[index], outcome); });
}

}  // namespace headlight
