#pragma once

#include "core/document/key_table.h"
#include "core/scene/settings.h"

namespace headlight {

const KeyTable<Settings>& imageKeys();
const KeyTable<Settings>& shadingKeys();
const KeyTable<Effects>& effectsKeys();

/// Reads a model's name as a row of shadingModels, or as null for `auto`.
ValueReader<const ShadingModel*> shadingModelChoice();

/// Reads a scene's `image`, `shading` and `effects`, all but the background.
Settings readSettings(const Fields& scene, Files& files, Log& log);

}  // namespace headlight
