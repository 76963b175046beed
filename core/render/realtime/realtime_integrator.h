#pragma once

#include <memory>

#include "core/render/integrator.h"
#include "core/render/realtime/rasterizers/route.h"

namespace headlight {

/// Rasterises, and shades in the GL context that is current on its thread. It keeps programs, targets and
/// uploads from one picture to the next.
class RealtimeIntegrator : public Integrator {
 public:
  RealtimeIntegrator(Rasterizer wanted, bool isSoftware);
  RealtimeIntegrator(const RealtimeIntegrator&) = delete;
  RealtimeIntegrator& operator=(const RealtimeIntegrator&) = delete;
  ~RealtimeIntegrator() override;

  void render(const Take& take, Film& film, Log& log) override;

  size_t programCount() const;

 private:
  struct Passes;

  const Rasterizer wanted_;
  const bool isSoftware_;
  std::unique_ptr<Passes> passes_;
};

}  // namespace headlight
