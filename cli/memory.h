#pragma once

namespace headlight::cli {

/// Fresh pages are dear: a picture's targets alone take ten thousand faults. So this keeps freed memory for
/// reuse, and asks for huge pages, which most systems give only on request. Call it first.
void tuneMemory();

}  // namespace headlight::cli
