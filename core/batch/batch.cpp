#include "core/batch/batch.h"

namespace headlight {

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
