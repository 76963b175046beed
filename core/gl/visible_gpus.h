#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace headlight::gl {

/// How CUDA knows an EGL device, as far as its driver says.
struct CudaIdentity {
  std::optional<int> ordinal;
  /// The UUID has only its hexadecimal digits.
  std::string uuid;
};

/// The indices of the GPUs that a value of CUDA_VISIBLE_DEVICES names, in its order. As in CUDA, the list
/// ends at the first entry that names none.
std::vector<size_t> visibleGpus(std::span<const CudaIdentity> gpus, std::string_view variable);

}  // namespace headlight::gl
