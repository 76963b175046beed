#pragma once

#include "core/document/key_table.h"
#include "core/scene/settings.h"

namespace headlight {

const KeyTable<Settings>& imageKeys();
const KeyTable<Settings>& shadingKeys();
const KeyTable<Effects>& effectsKeys();

/// A row of shadingModels, or null for `auto`.
ValueReader<const ShadingModel*> shadingModelChoice();

/// Reads those three sections of a scene, all but the background.
Settings readSettings(const Fields& scene, Files& files, Log& log);

}  // namespace headlight
