#include "core/base/vectorised.h"

#include <cstdlib>

namespace headlight {

bool hasWideVectors() {
#ifdef __x86_64__
  static const bool has = std::getenv("HEADLIGHT_PORTABLE") == nullptr && __builtin_cpu_supports("avx2");
  return has;
#else
  return false;
#endif
}

}  // namespace headlight
