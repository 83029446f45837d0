#pragma once

#include "core/scenes/scene.h"

namespace canopy {

/// Whether a file is a quad of a Planet NICFI mosaic, or Earth Engine's export of one.
bool is_nicfi(const RasterFile &file, const std::string &trail);

/// A quad as Planet delivers it, with alpha, or as Earth Engine exports it, without. Throws for a visual
/// mosaic.
Scene nicfi_scene(const RasterFile &file, const std::string &trail, const SceneOverrides &overrides);

} // namespace canopy
