#pragma once

#include "core/scenes/scene.h"

namespace canopy {

/// Whether the names on the way to a file are those of a Planet NICFI mosaic or of an export from one.
bool is_nicfi(const std::string &trail);

/// A quad as Planet delivers it, with alpha, or as Earth Engine exports it, without. Throws for a visual
/// mosaic.
Scene nicfi_scene(const RasterFile &file, const std::string &trail, const SceneOverrides &overrides);

} // namespace canopy
