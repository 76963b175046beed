#pragma once

#include "core/data_set/data_set.h"
#include "core/image/animation/sequence_writer.h"

namespace headlight {

/// Before frames are written to a folder, removes what an earlier run left there: first its cameras, and then
/// its frames and passes. However the new run ends, the folder then never mixes the two. Stills and other
/// programs' files stay, unless they are among the `outputs`, which must be reserved. Throws MachineError.
void removeEarlierRun(const SequenceSpec& spec, const DataSet& wanted,
                      const std::vector<Destination>& outputs, Files& files, Log& log);

}  // namespace headlight
