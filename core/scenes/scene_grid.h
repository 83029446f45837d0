#pragma once

#include "core/raster/pipeline.h"
#include "core/scenes/scene.h"

namespace canopy {

/// The scenes' own grid: their commonest coordinate system, the finest of `bands`, and the union of their
/// footprints. Throws if a scene lacks one of the bands.
Grid common_grid(const std::vector<Scene> &scenes, const Bands &bands, Pipeline &pipeline);

} // namespace canopy
