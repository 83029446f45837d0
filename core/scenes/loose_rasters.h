#pragma once

#include "core/raster/pipeline.h"
#include "core/scenes/findings.h"

namespace canopy {

struct LooseRaster {
    RasterSource source;
    /// The end of its path, from the folder that the user chose. Folders above say nothing about the scene.
    std::string trail;
};

/// By its name alone: a raster format that carries reflectance, and no thumbnail.
bool may_be_imagery(const std::string &path);

/// Makes scenes of rasters that have a date in their name, folder or metadata: NICFI quads, other multi-band
/// images, and sets of one file per band.
Findings read_loose_rasters(const std::vector<LooseRaster> &rasters, const SceneOverrides &overrides,
                            Pipeline &pipeline);

} // namespace canopy
