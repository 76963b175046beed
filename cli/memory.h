#pragma once

namespace headlight::cli {

/// Fresh pages are dear: a picture's targets alone take ten thousand faults. So this keeps freed memory for
/// reuse, and asks for huge pages, where those are cheaper. Call it first.
void tuneMemory();

}  // namespace headlight::cli
