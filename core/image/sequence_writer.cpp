#include "core/image/sequence_writer.h"

#include "core/base/input_file.h"

namespace headlight {

std::unique_ptr<SequenceWriter> openSequence(const SequenceSpec& spec, Log& log) { return openFrameFiles(spec, log); }

}  // namespace headlight
