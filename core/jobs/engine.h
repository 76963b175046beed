#pragma once

#include "core/base/thread_pool.h"
#include "core/gl/device.h"
#include "core/jobs/request.h"
#include "core/render/realtime/realtime_integrator.h"

namespace headlight {

/// Runs any number of requests, on one thread. It owns the GL context, which starts when first needed, the
/// helper threads, and the record of the files that were read.
class Engine {
 public:
  explicit Engine(const gl::DeviceChoice& device, Rasterizer rasterizer = Rasterizer::Auto,
                  Confinement confinement = {})
      : device_(device), rasterizer_(rasterizer), files_(std::move(confinement)) {}

  /// Loads, draws and writes. Throws InputError or MachineError.
  JobResult run(const Request& request, Log& log);

  // The steps of run(), for jobs that do something else with the picture.

  /// Loads the request's scene and plans its shots. If the context has yet to start, it does so meanwhile.
  std::unique_ptr<ShotList> load(const Request& request, Assets& assets);
  /// Returns a note on each flag, of the request or of the engine, that has no effect on these shots.
  std::vector<std::string> idleFlags(const Request& request, const ShotList& shots);
  /// Returns the Film developed.
  Film draw(const Take& take, const FilmSpec& spec, Log& log);
  Image draw(const Take& take, Log& log) { return draw(take, {}, log).picture(); }

  /// Every input is found through the Files, and every output is written through it.
  Files& files() { return files_; }
  /// Returns the loader for one job's inputs.
  Assets assets(Log& log) { return {files_, log, cache_ ? &*cache_ : nullptr, &archive_}; }

  /// From now on, models, textures and environments are kept for later jobs.
  void keepAssets() { cache_.emplace(); }
  /// Call it between jobs that have nothing to do with each other. It forgets the files of the last, and
  /// frees what has piled up.
  void endJob();

  const gl::DriverInfo& driver();

 private:
  void start();
  void stop();

  gl::DeviceChoice device_;
  Rasterizer rasterizer_;
  Files files_;
  std::optional<AssetCache> cache_;
  KeptArchive archive_;
  std::shared_ptr<ThreadPool> threads_ = ThreadPool::shared();
  std::optional<gl::Context> context_;
  std::optional<RealtimeIntegrator> realtime_;
};

}  // namespace headlight
