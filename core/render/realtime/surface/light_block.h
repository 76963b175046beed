#pragma once

#include "core/gl/objects.h"
#include "core/render/view.h"

namespace headlight {

/// A frame's lights as lights.glsl wants them.
class LightBlock {
 public:
  /// `linear` picks pbr's colours. Each list is empty, or has an entry for each light.
  void upload(const Frame& frame, const View& view, bool linear, const std::vector<ivec2>& shadowSlices,
              const std::vector<int>& tracedSlots);
  void bind() const;

  /// These defines specialise a program to the number and kinds of the lights.
  const std::string& defines() const { return defines_; }

 private:
  gl::Buffer buffer_;
  std::string defines_;
};

}  // namespace headlight
